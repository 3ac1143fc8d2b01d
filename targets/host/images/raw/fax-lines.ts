// Reads a page of flawless fax data, in any of the framings that PDF's CCITTFaxDecode allows.
//
// Unlike on a telephone line, a line need not follow an end of line (EOL), and may start on a
// byte. Where lines of one and two dimensions mix, a tag bit before each says which it is; but
// without EOLs Ghostscript writes no tags, and makes every k-th line one-dimensional. Two or more
// EOLs in a row end the page, if anything but the end of the data does.

import { BitReader } from "../../../../src/core/bit-reader";
import { Status } from "../../../../src/core/status";
import { Eol } from "../../../../src/image/fax/fax-codes";
import { FaxLineReader } from "../../../../src/image/fax/fax-line-reader";
import { fullRingOver } from "../../ring-over";
import { checkImageSize, type FaxFraming, rowBytes } from "../image";
import { outputLimitError } from "../../pump";
import type { RawPage } from "./raw-pages";

export interface LineLimits {
  width: number;
  maxOutput: number;
  /** Whether an EOL before a line is a fault. */
  refusesEols?: boolean;
}

const bitAt = (bytes: Uint8Array, bit: number): number => (bytes[bit >> 3] >> (~bit & 7)) & 1;

/** The first one from `bit` on, or the end of the data. */
function nextOne(bytes: Uint8Array, bit: number): number {
  while (bit < 8 * bytes.length && bitAt(bytes, bit) === 0) bit++;
  return bit;
}

export function startsWithEol(bytes: Uint8Array): boolean {
  return nextOne(bytes, 0) >= Eol.ZEROS;
}

/** Passes the EOLs at `bit`, up to an end marker's. The last one's tag is left unread. */
function skipEols(
  bytes: Uint8Array,
  bit: number,
  { scheme }: FaxFraming,
): [count: number, bit: number] {
  let count = 0;
  for (let from = bit; count < (scheme === "g4" ? Eol.IN_EOFB : Eol.IN_RTC); count++) {
    const one = nextOne(bytes, from);
    if (one - from < Eol.ZEROS || one >= 8 * bytes.length) break;
    bit = one + 1;
    from = scheme === "g3-2d" ? bit + 1 : bit;
  }
  return [count, bit];
}

/** Reads lines that start at any bit of `bytes`. */
class LineCursor {
  readonly lines: FaxLineReader;
  private readonly reader = new BitReader();

  constructor(
    private readonly bytes: Uint8Array,
    width: number,
  ) {
    this.lines = new FaxLineReader(width, false, this.reader);
    this.lines.clear();
  }

  read(bit: number, twoDimensional: boolean): [status: Status, bit: number] {
    const { bytes, lines, reader } = this;
    const input = fullRingOver(bytes.subarray(bit >> 3), true);
    reader.reset();
    if (lines.loadByte(input)) reader.bitCount -= bit & 7;
    lines.startLine(twoDimensional);
    const status = lines.readLine(input);
    if (status === Status.DONE) lines.paint();
    const end = 8 * (bytes.length - input.used) - reader.bitCount;
    return [status === Status.NEED_INPUT ? Status.TRUNCATED : status, end];
  }
}

/** Stops at the first fault. `eols` counts those before lines. */
export function readLines(
  bytes: Uint8Array,
  framing: FaxFraming,
  { width, maxOutput, refusesEols }: LineLimits,
): RawPage & { eols: number } {
  const { scheme, byteAlign, untaggedK } = framing;
  const cursor = new LineCursor(bytes, width);
  const stride = rowBytes(width, 1);
  let data = new Uint8Array(stride);
  let height = 0;
  let eols = 0;
  let bit = 0;
  const stop = (status: Status, hasEndMarker = false): RawPage & { eols: number } => ({
    page: { width, height, depth: 1, data: data.subarray(0, height * stride) },
    status,
    hasEndMarker,
    usedBytes: Math.min(bytes.length, Math.ceil(bit / 8)),
    eols,
  });

  for (;;) {
    let [count, start] = skipEols(bytes, bit, framing);
    // An end marker may or may not start on a byte. Padding and a line can look like one EOL.
    if (byteAlign && count < 2) [count, start] = skipEols(bytes, 8 * Math.ceil(bit / 8), framing);
    if (count > 1 && height > 0) {
      bit = scheme === "g3-2d" ? start + 1 : start;
      return stop(Status.DONE, true);
    }
    if (nextOne(bytes, start) >= 8 * bytes.length) {
      bit = 8 * bytes.length;
      return stop(Status.DONE);
    }
    if (count > 0 && refusesEols) return stop(Status.BAD_CODE);
    eols += count;

    let twoDimensional = scheme === "g4";
    if (untaggedK) twoDimensional = height % untaggedK > 0;
    else if (scheme === "g3-2d") twoDimensional = bitAt(bytes, start++) === 0;
    const [status, end] = cursor.read(start, twoDimensional);
    if (status !== Status.DONE) {
      bit = status === Status.TRUNCATED ? 8 * bytes.length : end;
      return stop(status);
    }
    bit = end;

    checkImageSize(width, height + 1);
    if ((height + 1) * stride > maxOutput) throw outputLimitError(maxOutput);
    if (height * stride === data.length) {
      const larger = new Uint8Array(2 * data.length);
      larger.set(data);
      data = larger;
    }
    data.set(cursor.lines.row, stride * height++);
  }
}
