import { UsageError } from "../errors";
import { adaptiveFormats } from "./adaptive";
import { bilevelFormats } from "./bilevel";
import { dictionaryFormats } from "./dictionary";
import type { Format } from "./format";
import { greyFormats } from "./grey";
import { lossyFormats } from "./lossy";
import { prefixFormats } from "./prefix";

export const formats: Format[] = [
  ...dictionaryFormats,
  ...prefixFormats,
  ...adaptiveFormats,
  ...bilevelFormats,
  ...greyFormats,
  ...lossyFormats,
];

export function formatNamed(name: string): Format {
  const format = formats.find((candidate) => candidate.name === name);
  if (format) return format;
  const names = formats.map((candidate) => candidate.name).join(", ");
  throw new UsageError(`there is no codec "${name}"; choose from ${names}`);
}
