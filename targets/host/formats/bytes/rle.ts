import type { Codec } from "../../../../src/core/codec";
import { CodecId } from "../../../../src/core/envelope/envelope";
import {
  BitRunDecoder,
  BitRunEncoder,
  RleDecoder,
  RleEncoder,
  RunPairDecoder,
  RunPairEncoder,
} from "../../../../src/index";
import { lengthBitsOption, RunForm } from "../../../../src/runs/rle/run-format";
import { peekChunks, piecesOf } from "../../chunks";
import { withOptions } from "../../errors";
import { codebookForCounts } from "../../training/codebook";
import { countRunPairs, lengthBitsFor, longestRun } from "../../training/runs";
import { parseCodebook } from "../../training/table-file";
import { defaultClasses, type Format, hasEnvelope, type Job, type Settings } from "../../format";
import { BOTH, CODEBOOK_FLAG, codebookIn, refuseFlags, SURVEY_BYTES } from "../common/flags";
import { decodeByHeader, encodeWith } from "../common/streaming";

function formOf({ form, codebook, lengthBits, fitLengths }: Settings): Settings[string] {
  const impliesPairs = fitLengths || (codebook ?? lengthBits) !== undefined;
  return form ?? (impliesPairs ? "pairs" : "escape");
}

/** Sizes the lengths from the longest run. A file is read twice for that; a pipe cannot be. */
function encodeFitted(input: Iterable<Uint8Array>, job: Job): Iterable<Uint8Array> {
  const { settings, seekableInput } = job;
  refuseFlags(settings, ["lengthBits"], "with --fit-lengths");
  if (settings.form === "escape") refuseFlags(settings, ["fitLengths"], 'with the form "escape"');
  const form = formOf(settings) as "pairs" | "bits";
  const { head, chunks } = peekChunks(input, seekableInput ? 0 : SURVEY_BYTES);
  const longest = longestRun(piecesOf(seekableInput ?? head), form);
  const lengthBits = lengthBitsFor(longest, form);
  Object.assign(job.report, { longestRun: longest, lengthBits });
  return encodeAsGiven(chunks, { ...job, settings: { ...settings, lengthBits } });
}

function makeEncoder(settings: Settings): Codec {
  const form = formOf(settings);
  const where = `with the form "${form}"`;
  if (form === "escape") {
    refuseFlags(settings, ["lengthBits", "codebook"], where);
    return new RleEncoder(settings);
  }
  refuseFlags(settings, form === "bits" ? ["escape", "codebook"] : ["escape"], where);
  if (form === "bits") return new BitRunEncoder(settings);
  return new RunPairEncoder({ ...settings, codebook: codebookIn(settings, parseCodebook) });
}

const encodeAsGiven = encodeWith(makeEncoder);

export const rle: Format = {
  name: "rle",
  summary: "runs of equal bytes or bits",
  input: "bytes",
  flags: [
    {
      name: "form",
      help: "runs marked by an escape byte (default), pairs of byte and length, or runs of bits",
      type: "string",
      choices: ["escape", "pairs", "bits"],
      commands: ["encode"],
    },
    {
      name: "escape",
      help: "the escape byte (default 193)",
      type: "integer",
      commands: ["encode"],
    },
    {
      name: "lengthBits",
      help: "bits in a length of pairs or bits, 1 to 16 (default 8)",
      type: "integer",
      commands: ["encode", "train"],
    },
    {
      name: "fitLengths",
      help: "give a length just the bits that the longest run needs (of a pipe, in its first 4 MiB)",
      type: "boolean",
      commands: ["encode"],
    },
    {
      ...CODEBOOK_FLAG,
      commands: BOTH,
      help: "a code from `train`, or your own, for the bytes of pairs",
    },
  ],
  recognises: hasEnvelope(CodecId.RLE),
  encode: (chunks, job) => (job.settings.fitLengths ? encodeFitted : encodeAsGiven)(chunks, job),
  decode: decodeByHeader(([form], settings) => {
    if (form === RunForm.BITS) return new BitRunDecoder();
    if (form === RunForm.PAIRS)
      return new RunPairDecoder({ codebook: codebookIn(settings, parseCodebook) });
    return new RleDecoder();
  }),
  train(chunks, { settings }) {
    const longest = 2 ** withOptions(() => lengthBitsOption(settings)) - 1;
    return JSON.stringify(codebookForCounts(countRunPairs(chunks, longest), {}));
  },
  device: defaultClasses("Rle"),
};
