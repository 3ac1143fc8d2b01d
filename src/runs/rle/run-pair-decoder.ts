// Expands pairs of a byte and a length. Only a codebook needs tables.

import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { type Codebook, codebookBytes, fingerprint } from "../../entropy/codebook/codebook";
import { loadCode } from "../../entropy/codebook/codebook-table";
import { namesCodebook } from "../../entropy/fingerprint";
import { Prefix, PrefixTable, prefixTableBytes } from "../../entropy/prefix/prefix-table";
import { StopBitReader } from "../../entropy/stop-bit";
import { putRun } from "./run-bytes";
import { readByteCodebook } from "./run-codebook";
import { checkLengthHeader, RunForm, Runs } from "./run-format";

export interface RunPairDecoderOptions {
  /** The encoder's codebook. Any other, or none where it had one, is a SETTINGS_MISMATCH. */
  codebook?: Codebook;
}

const enum Lookup {
  /** A run needs one word, so a small table will do: 128 bytes. */
  FAST_BITS = 6,
}

/** The half of a pair that is read next. */
const enum Field {
  BYTE,
  LENGTH,
}

export class RunPairDecoder extends EnvelopeDecoder {
  private readonly table: PrefixTable | undefined;
  private readonly codebookName: number[];
  private readonly reader: StopBitReader;
  private lengthWidth: number;
  private runByte: number;
  /** How many bytes of the run are still to be written. */
  private runLeft: number;
  private field: Field;

  static tableBytes(options?: RunPairDecoderOptions): number {
    const codebook = options && options.codebook;
    const code = codebook ? codebookBytes(codebook) + prefixTableBytes(Lookup.FAST_BITS, 256) : 0;
    return envelopeDecoderBytes(Runs.PARAMETERS) + code;
  }

  constructor(options?: RunPairDecoderOptions) {
    super(CodecId.RLE, Runs.PARAMETERS);
    const code = readByteCodebook(options);
    if (code) {
      this.table = new PrefixTable(Lookup.FAST_BITS, 256);
      loadCode(this.table, code);
    }
    this.codebookName = code ? fingerprint(code) : [0, 0, 0];
    this.reader = new StopBitReader();
    this.lengthWidth = this.runByte = this.runLeft = 0;
    this.field = Field.BYTE;
    this.reset();
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    this.reader.reset();
    this.lengthWidth = parameters[1];
    this.runLeft = 0;
    this.field = Field.BYTE;
    if (!namesCodebook(parameters, this.codebookName)) return Status.SETTINGS_MISMATCH;
    return checkLengthHeader(parameters, RunForm.PAIRS);
  }

  /** @internal A pair is 8 bits or a code word, then a length from 1 in `lengthWidth` bits. */
  protected decodePayload(input: Ring, output: Ring): Status {
    const reader = this.reader;
    for (;;) {
      if (this.runLeft > 0) this.runLeft = putRun(output, this.runByte, this.runLeft);
      if (this.runLeft > 0) return Status.NEED_OUTPUT;
      if (!reader.prepare(input)) return Status.NEED_INPUT;
      if (this.field === Field.LENGTH) {
        this.runLeft = reader.take(this.lengthWidth);
        this.field = Field.BYTE;
      } else if (reader.bitCount === 0) return Status.DONE;
      else if (this.takeRunByte()) this.field = Field.LENGTH;
      else return Status.BAD_CODE;
      if (reader.bitCount < 0) return Status.TRUNCATED;
      if (this.field === Field.BYTE && this.runLeft === 0) return Status.BAD_LENGTH;
    }
  }

  private takeRunByte(): boolean {
    const { reader, table } = this;
    if (!table) {
      this.runByte = reader.take(8);
      return true;
    }
    const entry = table.lookUp(reader.peek(Prefix.MAX_LENGTH));
    reader.bitCount -= entry >> Prefix.LENGTH_SHIFT;
    this.runByte = entry & Prefix.SYMBOL_MASK;
    return entry !== 0;
  }
}
