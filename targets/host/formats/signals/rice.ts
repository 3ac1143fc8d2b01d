import { CodecId } from "../../../../src/core/envelope/envelope";
import {
  fitSamplePredictor,
  RiceDecoder,
  RiceEncoder,
  type RiceEncoderOptions,
} from "../../../../src/index";
import { peekChunks } from "../../chunks";
import { UsageError, withOptions } from "../../errors";
import { pumpChunks } from "../../pump";
import { parseCoefficients, showCoefficients } from "../common/coefficients";
import { SURVEY_BYTES } from "../common/flags";
import { defaultClasses, type Format, hasEnvelope } from "../../format";
import { readSamples } from "../../samples";

export const rice: Format = {
  name: "rice",
  summary: "DPCM with Golomb or Rice codes, for raw 8- or 16-bit samples",
  input: "samples",
  flags: [
    {
      name: "sample",
      help: "the type of a sample, little-endian; default int16",
      type: "string",
      commands: ["encode"],
      choices: ["int16", "uint16", "int8", "uint8"],
    },
    {
      name: "channels",
      help: "interleaved channels, 1 to 255 (default 1)",
      type: "integer",
      commands: ["encode"],
    },
    {
      name: "coefficients",
      help: "weights of the last samples, such as 2,-1, or 0 for no prediction (default 1)",
      type: "string",
      commands: ["encode"],
    },
    {
      name: "fit",
      help: "fit 1 to 3 coefficients to the first 4 MiB, by least squares",
      type: "integer",
      commands: ["encode"],
    },
    {
      name: "order",
      help: "a fixed order, 1 to 65535 (default: adaptive)",
      type: "integer",
      commands: ["encode"],
    },
  ],
  recognises: hasEnvelope(CodecId.RICE),
  encode(input, job) {
    const { sample = "int16", channels, order } = job.settings as RiceEncoderOptions;
    const fit = job.settings.fit as number | undefined;
    let coefficients = parseCoefficients(job.settings);
    const { head, chunks } = peekChunks(input, fit === undefined ? 0 : SURVEY_BYTES);
    if (fit !== undefined) {
      if (coefficients) throw new UsageError("give --coefficients or --fit, not both");
      if (fit < 1 || fit > 3) throw new UsageError("--fit must be 1, 2 or 3");
      coefficients = withOptions(() =>
        fitSamplePredictor(readSamples(head, sample), fit, channels),
      );
      job.report.coefficients = showCoefficients(coefficients);
    }
    const options = { sample, channels, order, coefficients };
    return pumpChunks(
      withOptions(() => new RiceEncoder(options)),
      chunks,
    );
  },
  decode: (chunks, job) => pumpChunks(new RiceDecoder({ channels: 255 }), chunks, job.maxOutput),
  device: defaultClasses("Rice"),
};
