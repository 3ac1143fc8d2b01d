import { CodecId } from "../../../src/core/envelope";
import { BitplaneDecoder } from "../../../src/image/bitplane-decoder";
import { BitplaneEncoder, type BitplaneEncoderOptions } from "../../../src/image/bitplane-encoder";
import { DpcmDecoder } from "../../../src/image/dpcm-decoder";
import { DpcmEncoder, type DpcmEncoderOptions } from "../../../src/image/dpcm-encoder";
import { DpcmParameter, Predictor } from "../../../src/image/dpcm-model";
import { fitPixelPredictor } from "../../../src/signal/least-squares";
import type { Image } from "../images/image";
import { parseCoefficients, showCoefficients } from "./coefficients";
import { type Flag, type Format, hasEnvelope, type Job } from "./format";
import { decodePages, encodePages } from "./grey-streams";

const choiceFlag = (name: string, help: string, choices: string[]): Flag => ({
  name,
  help: `${help}; default ${choices[0]}`,
  type: "string",
  commands: ["encode"],
  choices,
});

const deviceCodecs =
  (family: string): Format["device"] =>
  (width, height) => ({
    encoder: { className: `${family}Encoder`, options: { width, height } },
    decoder: { className: `${family}Decoder`, options: { width } },
  });

function dpcmEncoder({ width, height, maxval, data }: Image, job: Job): DpcmEncoder {
  let coefficients = parseCoefficients(job.settings);
  const { coder, predictor = coefficients && "linear" } =
    job.settings as Partial<DpcmEncoderOptions>;
  if (predictor === "linear" && !coefficients) {
    coefficients = fitPixelPredictor(data, width);
    job.report.coefficients = showCoefficients(coefficients);
  }
  return new DpcmEncoder({ width, height, maxval, predictor, coder, coefficients });
}

function dpcmDecoder(width: number, height: number, parameters: Uint8Array): DpcmDecoder {
  const holdsFrame = height > 0 && parameters[DpcmParameter.PREDICTOR] >= Predictor.FRAME;
  const predictor = holdsFrame ? "frame" : "median";
  return new DpcmDecoder({ width, height, predictor, coder: "huffman" });
}

const isDpcm = hasEnvelope(CodecId.DPCM);
const isBitplane = hasEnvelope(CodecId.BITPLANE);

export const greyFormats: Format[] = [
  {
    name: "dpcm",
    summary: "lossless grey scale by prediction, for photographs, scans and camera frames",
    input: "grey",
    flags: [
      choiceFlag("predictor", "frame and blend use the page before", [
        "median",
        "linear",
        "frame",
        "blend",
      ]),
      {
        name: "coefficients",
        help: "linear weights a,b,c of the left, upper left and upper pixel (default: fitted)",
        type: "string",
        commands: ["encode"],
      },
      choiceFlag("coder", "the code of the residuals", ["rice", "huffman"]),
    ],
    recognises: isDpcm,
    encode: (chunks, job) => encodePages(chunks, job, (page) => dpcmEncoder(page, job)),
    decode: (chunks, job) => decodePages(chunks, job, isDpcm, dpcmDecoder),
    device: deviceCodecs("Dpcm"),
  },
  {
    name: "bitplane",
    summary: "lossless grey scale as bit planes, for drawings and images with few levels",
    input: "grey",
    flags: [
      choiceFlag("planes", "the code whose bits make the planes", ["gray", "binary"]),
      choiceFlag("coder", "how planes are coded", ["arithmetic", "runs"]),
    ],
    recognises: isBitplane,
    encode(chunks, job) {
      const { planes, coder } = job.settings as Partial<BitplaneEncoderOptions>;
      return encodePages(
        chunks,
        job,
        ({ width, height, maxval }) =>
          new BitplaneEncoder({ width, height, maxval, planes, coder }),
      );
    },
    decode: (chunks, job) =>
      decodePages(chunks, job, isBitplane, (width) => new BitplaneDecoder({ width })),
    device: deviceCodecs("Bitplane"),
  },
];
