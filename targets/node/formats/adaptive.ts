import { CodecId } from "../../../src/core/envelope";
import { RiceDecoder } from "../../../src/entropy/rice-decoder";
import { RiceEncoder, type RiceEncoderOptions } from "../../../src/entropy/rice-encoder";
import { GolombDecoder } from "../../../src/runs/golomb-decoder";
import { GolombEncoder, type GolombEncoderOptions } from "../../../src/runs/golomb-encoder";
import { golombOrder, riceOrder } from "../../../src/runs/golomb-order";
import { fitSamplePredictor } from "../../../src/signal/least-squares";
import { peekChunks } from "../chunks";
import { UsageError, withOptions } from "../errors";
import { pumpChunks } from "../pump";
import { parseCoefficients, showCoefficients } from "./coefficients";
import { type Format, hasEnvelope, type Job } from "./format";

/** Settings that are measured from the input come from this much of its start. */
const SURVEY_BYTES = 4 << 20;

const ORDER_RULES = { optimal: golombOrder, "power-of-two": riceOrder };

/** The share of ones among the bits, or among their differences. */
function shareOfOnes(bytes: Uint8Array, differential: boolean): number {
  let ones = 0;
  let before = 0;
  for (const byte of bytes) {
    let bits = differential ? byte ^ (((before << 8) | byte) >> 1) : byte;
    for (bits &= 255; bits > 0; bits &= bits - 1) ones++;
    before = byte;
  }
  return bytes.length && ones / (8 * bytes.length);
}

/** The likelier bit and the order, for a user who asks for a fixed one. */
function surveyRuns(head: Uint8Array, differential: boolean, job: Job): GolombEncoderOptions {
  const ones = shareOfOnes(head, differential);
  const likelier = ones > 1 / 2 ? 1 : 0;
  const rule = job.settings.rule as keyof typeof ORDER_RULES | undefined;
  if (!rule) return { differential, likelier, order: job.settings.order as number };
  job.report.order = ORDER_RULES[rule](Math.max(ones, 1 - ones));
  return { differential, likelier, order: job.report.order };
}

function golombFormat(name: string, summary: string, differential: boolean): Format {
  return {
    name,
    summary,
    input: "bytes",
    flags: [
      {
        name: "order",
        help: "a fixed order, 1 to 8192 (default: adaptive)",
        type: "integer",
        commands: ["encode"],
      },
      {
        name: "rule",
        help: "choose a fixed order from the first 4 MiB",
        type: "string",
        commands: ["encode"],
        choices: Object.keys(ORDER_RULES),
      },
    ],
    recognises: hasEnvelope(differential ? CodecId.DIFF_GOLOMB : CodecId.GOLOMB),
    encode(input, job) {
      const given = [job.settings.order, job.settings.rule].filter((value) => value !== undefined);
      if (given.length > 1) throw new UsageError("give --order or --rule, not both");
      const { head, chunks } = peekChunks(input, given.length > 0 ? SURVEY_BYTES : 0);
      const options = given.length > 0 ? surveyRuns(head, differential, job) : { differential };
      return pumpChunks(
        withOptions(() => new GolombEncoder(options)),
        chunks,
      );
    },
    decode: (chunks, job) =>
      pumpChunks(new GolombDecoder({ differential, tableBits: 12 }), chunks, job.maxOutput),
    device: () => ({
      encoder: { className: "GolombEncoder", options: { differential } },
      // An adaptive stream has little use for the tables.
      decoder: { className: "GolombDecoder", options: { differential, tableBits: 0 } },
    }),
  };
}

const SAMPLE_ARRAYS = {
  int16: Int16Array,
  uint16: Uint16Array,
  int8: Int8Array,
  uint8: Uint8Array,
};

function readSamples(bytes: Uint8Array, type: keyof typeof SAMPLE_ARRAYS): ArrayLike<number> {
  const size = SAMPLE_ARRAYS[type].BYTES_PER_ELEMENT;
  const samples = new SAMPLE_ARRAYS[type](Math.floor(bytes.length / size));
  for (let index = 0; index < samples.length; index++) {
    samples[index] = size === 1 ? bytes[index] : bytes[2 * index] | (bytes[2 * index + 1] << 8);
  }
  return samples;
}

const rice: Format = {
  name: "rice",
  summary: "DPCM with Golomb or Rice codes, for raw 8- or 16-bit samples",
  input: "samples",
  flags: [
    {
      name: "sample",
      help: "the type of a sample, little-endian; default int16",
      type: "string",
      commands: ["encode"],
      choices: Object.keys(SAMPLE_ARRAYS),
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
  device: () => ({
    encoder: { className: "RiceEncoder", options: {} },
    decoder: { className: "RiceDecoder", options: {} },
  }),
};

export const adaptiveFormats: Format[] = [
  golombFormat("golomb", "Golomb-coded bit runs, for data where one bit is rare", false),
  golombFormat("diff-golomb", "differential Golomb, for long runs of both bits", true),
  rice,
];
