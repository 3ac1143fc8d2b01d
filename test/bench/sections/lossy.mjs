import { encode, transcode } from "../../../dist/esm/targets/node/index.mjs";
import { bitwring } from "../../support/engines.mjs";
import { hasTools, readCorpus, runTool } from "../../support/environment.mjs";
import { packSamples } from "../../support/signals.mjs";
import { printTable, race, raceInQuickJs } from "../measure.mjs";
import { readRecording, transformDistortion } from "../transform-distortion.mjs";

const STEPS = [1, 4, 16, 64, 256];

printTable(
  "Transform coder: rate against distortion, in counts",
  ["ecg-a", "ppg-a", "accel-a", "imu-a", "seismic-a"].flatMap((recording) => {
    const rows = readRecording(recording);
    return STEPS.map((step) => {
      const { bitsPerValue, rmsError, maxError } = transformDistortion(rows, step);
      return {
        recording,
        step,
        "bits a value": bitsPerValue,
        "RMS error": rmsError,
        "largest error": maxError,
      };
    });
  }),
);

function pixelsOf(pgm) {
  const [, width, height] = Buffer.from(pgm.subarray(0, 30)).toString().split(/\s+/);
  return pgm.subarray(pgm.length - width * height);
}

if (hasTools("cjpeg", "djpeg")) {
  printTable(
    "JPEG beside cjpeg, both decoded by djpeg",
    ["camera", "coins", "text"].flatMap((image) => {
      const pgm = readCorpus(`gray/${image}.pgm`);
      const psnr = (jpeg) =>
        bitwring.measureError(pixelsOf(pgm), pixelsOf(runTool("djpeg", [], jpeg))).psnr(255);
      return [30, 75, 95].map((quality) => {
        const ours = encode("jpeg", pgm, { settings: { quality } });
        const theirs = runTool("cjpeg", ["-quality", `${quality}`], pgm);
        return {
          image,
          quality,
          bytes: ours.length,
          "cjpeg bytes": theirs.length,
          dB: psnr(ours),
          "cjpeg dB": psnr(theirs),
        };
      });
    }),
  );
}

async function speeds(name, options, plain, valueCount) {
  const [encoder, decoder] = ["Encoder", "Decoder"].map(
    (half) => new bitwring[name + half](options),
  );
  const coded = transcode(encoder, plain);
  const onNode = race({
    encode: () => transcode(encoder, plain),
    decode: () => transcode(decoder, coded),
  });
  const onQuickJs = await raceInQuickJs({
    arrays: { plain, coded },
    setup: `var options = ${JSON.stringify(options)}, sink = new Uint8Array(plain.length);
      var encoder = new bitwring.${name}Encoder(options), decoder = new bitwring.${name}Decoder(options);
      var input = new bitwring.Ring(1024), output = new bitwring.Ring(1024)`,
    contenders: {
      encode: "drive(encoder, input, output, plain, sink, 1024)",
      decode: "drive(decoder, input, output, coded, sink, 1024)",
    },
    rounds: 3,
  });
  return ["encode", "decode"].map((direction) => ({
    codec: `${name} ${direction}`,
    Node: valueCount / 1000 / onNode[direction],
    QuickJS: valueCount / 1000 / onQuickJs[direction],
  }));
}

const ecg = readRecording("ecg-a").flat();
const camera = pixelsOf(readCorpus("gray/camera.pgm"));
printTable("Thousands of values a second, on ecg-a and camera", [
  ...(await speeds("Transform", { channels: 2 }, packSamples(ecg), ecg.length)),
  ...(await speeds("Jpeg", { width: 512, height: 512 }, camera, camera.length)),
]);
