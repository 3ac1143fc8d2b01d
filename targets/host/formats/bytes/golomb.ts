import { CodecId } from "../../../../src/core/envelope/envelope";
import {
  entropyOfWeights,
  GolombDecoder,
  GolombEncoder,
  type GolombEncoderOptions,
  golombOrder,
  golombRate,
  riceOrder,
} from "../../../../src/index";
import { peekChunks } from "../../chunks";
import { UsageError, withOptions } from "../../errors";
import { pumpChunks } from "../../pump";
import { SURVEY_BYTES } from "../common/flags";
import {
  type Flag,
  type Format,
  hasEnvelope,
  type Job,
  type Rate,
  type Settings,
  type Source,
} from "../../format";

const ORDER_RULES = { optimal: golombOrder, "power-of-two": riceOrder };
type Rule = keyof typeof ORDER_RULES;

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
  const rule = job.settings.rule as Rule | undefined;
  if (!rule) return { differential, likelier, order: job.settings.order as number };
  job.report.order = ORDER_RULES[rule](Math.max(ones, 1 - ones));
  return { differential, likelier, order: job.report.order };
}

function hasFixedOrder({ settings }: Job): boolean {
  const given = [settings.order, settings.rule].filter((value) => value !== undefined);
  if (given.length > 1) throw new UsageError("give --order or --rule, not both");
  return given.length > 0;
}

function rateOnBits(source: Source, job: Job): Rate {
  const { order: given, rule } = hasFixedOrder(job) ? job.settings : ({} as Settings);
  const [zeros, ones = 0] = source(1);
  const p = Math.max(zeros, ones) / (zeros + ones);
  const order = (given as number) ?? ORDER_RULES[(rule ?? "optimal") as Rule](p);
  const rate = withOptions(() => golombRate(p, order));
  return { entropy: entropyOfWeights([zeros, ones]), rate, order };
}

function golombFormat(name: string, summary: string, differential: boolean): Format {
  // Differences of independent bits are not independent, so the formula for a rate does not hold.
  const commands: Flag["commands"] = differential ? ["encode"] : ["encode", "rate"];
  return {
    name,
    summary,
    input: "bytes",
    flags: [
      {
        name: "order",
        help: "a fixed order, 1 to 8192 (by default `encode` adapts it)",
        type: "integer",
        commands,
      },
      {
        name: "rule",
        help: "choose a fixed order from the data (`encode` looks at the first 4 MiB)",
        type: "string",
        commands,
        choices: Object.keys(ORDER_RULES),
      },
    ],
    recognises: hasEnvelope(differential ? CodecId.DIFF_GOLOMB : CodecId.GOLOMB),
    encode(input, job) {
      const isFixed = hasFixedOrder(job);
      const { head, chunks } = peekChunks(input, isFixed ? SURVEY_BYTES : 0);
      const options = isFixed ? surveyRuns(head, differential, job) : { differential };
      return pumpChunks(
        withOptions(() => new GolombEncoder(options)),
        chunks,
      );
    },
    decode: (chunks, job) =>
      pumpChunks(new GolombDecoder({ differential, lookupBits: 12 }), chunks, job.maxOutput),
    rate: differential ? undefined : rateOnBits,
    device: () => ({
      encoder: { className: "GolombEncoder", options: { differential } },
      decoder: { className: "GolombDecoder", options: { differential } },
    }),
  };
}

export const golomb = golombFormat(
  "golomb",
  "Golomb-coded bit runs, for data where one bit is rare",
  false,
);
export const diffGolomb = golombFormat(
  "diff-golomb",
  "differential Golomb, for long runs of both bits",
  true,
);
