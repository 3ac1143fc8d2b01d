import { peekChunks } from "../chunks";
import { DataError, UsageError } from "../errors";
import { checkOutputName } from "../images/names";
import { DEFAULT_MAX_OUTPUT } from "../pump";
import { formatNamed, formats } from "./catalogue";
import { flagSpelling } from "./common/flags";
import type { Flag, Format, Job, Settings } from "../format";

export type Command = Flag["commands"][number];

export { flagSpelling };

function checkSetting(flag: Flag, value: Settings[string]): void {
  const [fits, expected] = {
    integer: [Number.isInteger(value), "a whole number"],
    number: [Number.isFinite(value), "a number"],
    boolean: [typeof value === "boolean", "true or false"],
    string: [typeof value === "string", "text"],
    file: [typeof value === "string", "the text of a file"],
  }[flag.type];
  if (!fits) throw new UsageError(`${flagSpelling(flag.name)} must be ${expected}`);
  if (flag.choices && !flag.choices.includes(value as string)) {
    throw new UsageError(`${flagSpelling(flag.name)} must be one of ${flag.choices.join(", ")}`);
  }
}

/** Checks the settings against the format's flags. Damage throws unless `job.damaged` is set. */
export function createJob(
  format: Format,
  command: Command,
  settings: Settings,
  job: Partial<Job>,
): Job {
  for (const [name, value] of Object.entries(settings)) {
    if (value === undefined) continue;
    const flag = format.flags.find((each) => each.name === name && each.commands.includes(command));
    if (!flag) throw new UsageError(`${command} -c ${format.name} takes no ${flagSpelling(name)}`);
    checkSetting(flag, value);
  }
  if (command === "encode") {
    checkOutputName(job.outputName ?? "", format.writes ?? [], `encode -c ${format.name}`);
  }
  return {
    settings,
    outputName: job.outputName ?? "",
    maxOutput: job.maxOutput ?? DEFAULT_MAX_OUTPUT,
    report: job.report ?? {},
    seekableInput: job.seekableInput,
    startFile: job.startFile,
    notice: job.notice ?? (() => {}),
    damaged:
      job.damaged ??
      ((message) => {
        throw new DataError(message);
      }),
  };
}

/** The named format, or else the one whose signature the data has. */
export function chooseFormat(
  name: string | undefined,
  input: Iterable<Uint8Array>,
): { format: Format; chunks: Iterable<Uint8Array> } {
  if (name !== undefined) return { format: formatNamed(name), chunks: input };
  const { head, chunks } = peekChunks(input, 64);
  const format = formats.find((candidate) => candidate.recognises?.(head));
  if (format) return { format, chunks };
  throw new DataError(
    "the data has no known signature: name its codec with -c, or use unpack for a sensor log",
  );
}
