import type { Command as Program } from "commander";
import { DataError, UsageError } from "../../host/errors";
import type { Settings, Source } from "../../host/format";
import { formatNamed, formats } from "../../host/formats/catalogue";
import { createJob } from "../../host/formats/job";
import { countSymbols, listWeights, type Weights } from "../../host/training/weights";
import { addCodecOptions } from "./common/codec-options";
import { naming, readChunks } from "./common/files";
import { printJson, printTable } from "./common/messages";

interface RateOptions {
  codec: string;
  weights?: string;
  json?: boolean;
}

/** `25,20,16` is by symbol from 0 on, and `a=0.7,b=0.3` by name. */
function parseWeights(text: string): Weights {
  const entries = text.split(",").map((item): [string | undefined, number] => {
    const [, key, weight] = /^\s*(?:(.+?)\s*=)?\s*(.*?)\s*$/s.exec(item)!;
    if (weight !== "" && !Number.isNaN(Number(weight))) return [key, Number(weight)];
    throw new UsageError(`--weights has "${item}"; write it as 25,20,16 or as a=0.7,b=0.3`);
  });
  const keys = new Set(entries.map(([key]) => key));
  if (keys.size === 1 && keys.has(undefined)) return entries.map(([, weight]) => weight);
  if (keys.size === entries.length && !keys.has(undefined)) return Object.fromEntries(entries);
  throw new UsageError("--weights must name no symbol, or name each one once");
}

function sourceOf(path: string | undefined, weights: string | undefined): Source {
  if ((path === undefined) === (weights === undefined)) {
    throw new UsageError("give either a sample file or --weights");
  }
  if (path === undefined) return (symbolBits) => listWeights(parseWeights(weights!), symbolBits);
  return (symbolBits) => {
    const counts = Array.from(countSymbols(readChunks(path), symbolBits));
    if (!counts.some(Boolean)) throw new DataError("the sample is empty");
    return counts;
  };
}

function printRate(path: string | undefined, options: RateOptions): void {
  const { codec, weights, json, ...settings } = options;
  const format = formatNamed(codec);
  if (!format.rate) {
    const names = formats.filter(({ rate }) => rate).map(({ name }) => name);
    throw new UsageError(`${codec} has no rate to calculate; choose from ${names.join(", ")}`);
  }
  const job = createJob(format, "rate", settings as Settings, {});
  const report = format.rate(sourceOf(path, weights), job);
  if (json) return printJson({ codec, ...report });
  const { entropy, rate, ...chosen } = report;
  printTable([
    ...Object.entries(chosen),
    ...Object.entries({ rate, entropy }).map(([name, bits]) => [
      name,
      `${bits.toFixed(4)} bits a symbol`,
    ]),
  ]);
}

export function addRateCommand(program: Program): void {
  const command = program
    .command("rate")
    .description("calculate the bits that a code spends on each symbol, beside the entropy")
    .argument("[sample]", "a file whose symbols are counted, or - for standard input")
    .option("--weights <list>", "in place of a sample, counts or probabilities: 5,2,1 or a=.7,b=.3")
    .option("--json", "report as JSON")
    .action((path: string | undefined, options: RateOptions) =>
      naming(path ?? "--weights", () => printRate(path, options)),
    );
  addCodecOptions(command, "rate");
}
