import { encode } from "../../../dist/esm/targets/node/index.mjs";
import { bitwring } from "../../support/engines.mjs";
import { hasTools, readCorpus, runTool } from "../../support/environment.mjs";
import { printTable } from "../measure.mjs";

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
