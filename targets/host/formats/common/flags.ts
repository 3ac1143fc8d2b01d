// Flags that several formats have, and the checks on them.

import { UsageError } from "../../errors";
import type { Flag, Settings } from "../../format";

export const BOTH: Flag["commands"] = ["encode", "decode"];

/** Settings that are measured from the input come from this much of its start. */
export const SURVEY_BYTES = 4 << 20;

export const MAX_BITS_FLAG: Flag = {
  name: "maxBits",
  help: "the widest code, 9 to 12 (default 12)",
  type: "integer",
  commands: ["encode"],
};

export const CODEBOOK_FLAG: Flag = {
  name: "codebook",
  help: "a code from `train`, or your own, to use instead of sending one",
  type: "file",
  commands: ["encode", "decode", "rate"],
};

export const blockSizeFlag = (fallback: number): Flag => ({
  name: "blockSize",
  help: `bytes that share a code (default ${fallback})`,
  type: "integer",
  commands: ["encode"],
});

export const flagSpelling = (name: string): string =>
  `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

/** Refuses any of the flags `names` that is set, since it would have no effect. */
export function refuseFlags(settings: Settings, names: string[], where: string): void {
  const name = names.find((each) => settings[each] !== undefined);
  if (name === undefined) return;
  throw new UsageError(`${flagSpelling(name)} does not go ${where}`);
}

/** The first choice is the default. */
export const choiceFlag = (name: string, help: string, choices: string[]): Flag => ({
  name,
  help: `${help}; default ${choices[0]}`,
  type: "string",
  commands: ["encode"],
  choices,
});

/** What `--codebook` holds, if it is given. It takes the place of the flags `replaced`. */
export function codebookIn<Book>(
  settings: Settings,
  parse: (text: string) => Book,
  replaced: string[] = [],
): Book | undefined {
  if (settings.codebook === undefined) return undefined;
  refuseFlags(settings, replaced, "with --codebook");
  return parse(settings.codebook as string);
}
