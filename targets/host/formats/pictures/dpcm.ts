import { CodecId } from "../../../../src/core/envelope/envelope";
import { DpcmDecoder } from "../../../../src/image/grey/dpcm-decoder";
import { DpcmEncoder, type DpcmEncoderOptions } from "../../../../src/image/grey/dpcm-encoder";
import { DpcmParameter, Predictor } from "../../../../src/image/grey/dpcm-model";
import { fitPixelPredictor } from "../../../../src/signal/least-squares";
import type { Image } from "../../images/image";
import { parseCoefficients, showCoefficients } from "../common/coefficients";
import { choiceFlag } from "../common/flags";
import { type Format, hasEnvelope, type Job } from "../../format";
import { decodePages, encodePages, greyClasses } from "./grey-streams";
import { dpiFlag, PICTURE_FLAGS } from "./picture-flags";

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

export const dpcm: Format = {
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
    dpiFlag("decode"),
    ...PICTURE_FLAGS,
  ],
  recognises: isDpcm,
  encode: (chunks, job) => encodePages(chunks, job, (page) => dpcmEncoder(page, job)),
  decode: (chunks, job) => decodePages(chunks, job, isDpcm, dpcmDecoder),
  device: greyClasses("Dpcm"),
};
