import type { Codec } from "../../../../src/core/codec";
import { CodecId } from "../../../../src/core/envelope/envelope";
import {
  BitRunDecoder,
  BitRunEncoder,
  type Codebook,
  RleDecoder,
  RleEncoder,
  RunPairDecoder,
  RunPairEncoder,
} from "../../../../src/index";
import { lengthBitsOption, RunForm } from "../../../../src/runs/rle/run-format";
import { withOptions } from "../../errors";
import { codebookForCounts, countRunPairs } from "../../training/codebook";
import { parseCodebook } from "../../training/table-file";
import { defaultClasses, type Format, hasEnvelope, type Settings } from "../../format";
import { CODEBOOK_FLAG, refuseFlags } from "../common/flags";
import { decodeByHeader, encodeWith } from "../common/streaming";

const codebookOf = ({ codebook }: Settings): Codebook | undefined =>
  codebook === undefined ? undefined : parseCodebook(codebook as string);

function makeEncoder(settings: Settings): Codec {
  const impliesPairs = (settings.codebook ?? settings.lengthBits) !== undefined;
  const form = settings.form ?? (impliesPairs ? "pairs" : "escape");
  const where = `with the form "${form}"`;
  if (form === "escape") {
    refuseFlags(settings, ["lengthBits", "codebook"], where);
    return new RleEncoder(settings);
  }
  refuseFlags(settings, form === "bits" ? ["escape", "codebook"] : ["escape"], where);
  if (form === "bits") return new BitRunEncoder(settings);
  return new RunPairEncoder({ ...settings, codebook: codebookOf(settings) });
}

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
    { ...CODEBOOK_FLAG, help: "a code from `train`, or your own, for the bytes of pairs" },
  ],
  recognises: hasEnvelope(CodecId.RLE),
  encode: encodeWith(makeEncoder),
  decode: decodeByHeader(([form], settings) => {
    if (form === RunForm.BITS) return new BitRunDecoder();
    if (form === RunForm.PAIRS) return new RunPairDecoder({ codebook: codebookOf(settings) });
    return new RleDecoder();
  }),
  train(chunks, { settings }) {
    const longest = 2 ** withOptions(() => lengthBitsOption(settings)) - 1;
    return JSON.stringify(codebookForCounts(countRunPairs(chunks, longest), {}));
  },
  device: defaultClasses("Rle"),
};
