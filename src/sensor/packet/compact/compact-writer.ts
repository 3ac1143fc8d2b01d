// Writes each row twice, coded and in fixed fields, for as long as each way still fits, and sends
// the one that held more rows. The fixed fields are why no data needs more packets than plain
// integers would: every packet reaches at least the next multiple of `fullRows`.

import { Status } from "../../../core/status";
import type { PacketShape, PacketWriter } from "../shape/packet-shape";
import { createCodedWriter } from "./coded-writer";
import { Coded, compactWidths, Header, Narrow } from "./compact-format";
import { fold, PacketBits, sizeOf } from "./packet-bits";

/** Room for the value that turns out not to fit: a flag, an escape, a size and 52 bits. */
const OVERRUN_BYTES = 9;

/** @internal */
export function compactWriterBytes(shape: PacketShape): number {
  return 2 * (shape.packetBytes + Coded.CHANNEL_BYTES * shape.channelTotal) + OVERRUN_BYTES;
}

/** @internal */
export function createCompactWriter(shape: PacketShape): PacketWriter {
  const { channelTotal, packetBytes, timeChannel } = shape;
  const widths = compactWidths(shape);
  const { fieldBases, fieldSpans, fieldWidths, startWidths, mostFixedRows, fullRows } = widths;
  const coded = new PacketBits(packetBytes + OVERRUN_BYTES);
  const fixed = new PacketBits(packetBytes);
  const codedWriter = createCodedWriter(coded, shape, widths);
  /** One bit is kept for the stop bit. */
  const codedLimit = 8 * packetBytes - 1;
  let firstRow = 0;
  let rows = 0;
  let codedRows = 0;
  let fixedRows = 0;

  function fitsFields(levels: Float64Array): boolean {
    for (let channel = 0; channel < channelTotal; channel++) {
      const field = levels[channel] - fieldBases[channel];
      if (!(field >= 0 && field < fieldSpans[channel])) {
        if (field === field || sizeOf(fieldSpans[channel]) > fieldWidths[channel]) return false;
      }
    }
    return true;
  }

  function putFields(levels: Float64Array): void {
    for (let channel = 0; channel < channelTotal; channel++) {
      const field = levels[channel] - fieldBases[channel];
      fixed.putBits(field === field ? field : fieldSpans[channel], fieldWidths[channel]);
    }
  }

  function fitsCoded(levels: Float64Array): boolean {
    let length: number = Header.CODED_BITS;
    for (let channel = 0; channel < channelTotal; channel++) {
      length += codedWriter.startBits(channel, levels[channel]);
    }
    return length <= codedLimit;
  }

  /** In the SINGLE layout these channels have a flag, and are narrow or wide. */
  function isFlagged(channel: number): boolean {
    return !startWidths[channel] && channel !== timeChannel;
  }

  function isNarrow(level: number): boolean {
    return level >= Narrow.LEAST && level < Narrow.LEAST + Narrow.SPAN;
  }

  function wideField(level: number): number {
    return level === level ? fold(level) + 1 : 0;
  }

  /** The wide values of a SINGLE row share the room that is left. Negative if the row is too large. */
  function wideBits(levels: Float64Array): number {
    let room = 8 * packetBytes - Header.SINGLE_BITS;
    let count = 0;
    let largest = 0;
    for (let channel = 0; channel < channelTotal; channel++) {
      const level = levels[channel];
      if (!isFlagged(channel)) room -= codedWriter.startBits(channel, level);
      else if (isNarrow(level)) room -= 1 + Narrow.BITS;
      else {
        room--;
        count++;
        largest = Math.max(largest, wideField(level));
      }
    }
    const share = Math.min(Math.floor(room / (count || 1)), Narrow.MOST_WIDE_BITS);
    return share < sizeOf(largest) ? -1 : share;
  }

  function putSingle(levels: Float64Array): void {
    const width = wideBits(levels);
    coded.bitsPut = 0;
    coded.putBits(Header.SINGLE + (firstRow % Header.SHORT_NUMBERS), Header.SINGLE_BITS);
    for (let channel = 0; channel < channelTotal; channel++) {
      const level = levels[channel];
      if (!isFlagged(channel)) codedWriter.putStart(channel, level);
      else if (isNarrow(level)) coded.putBits(level - Narrow.LEAST, 1 + Narrow.BITS);
      else coded.putBits(1, 1);
    }
    for (let channel = 0; channel < channelTotal; channel++) {
      if (isFlagged(channel) && !isNarrow(levels[channel])) {
        coded.putBits(wideField(levels[channel]), width);
      }
    }
    while (coded.bitsPut < 8 * packetBytes) coded.putBits(0, 1);
  }

  return {
    restartPackets() {
      firstRow = rows = 0;
    },

    addLevels(levels) {
      if (!rows) {
        codedRows = fixedRows = coded.bitsPut = 0;
        // The first byte is left for a header.
        fixed.bitsPut = 8;
        coded.putBits(Header.CODED + firstRow, Header.CODED_BITS);
        codedWriter.startCoded();
      }
      if (codedRows === rows && rows < widths.mostCodedRows) {
        if (codedWriter.putLevels(levels, codedLimit)) codedRows++;
      }
      if (fixedRows === rows && rows < fullRows) {
        // A FULL packet's number counts such packets, so it can start only at their multiples.
        if ((rows < mostFixedRows || !(firstRow % fullRows)) && fitsFields(levels)) {
          putFields(levels);
          fixedRows++;
        }
      }
      if (codedRows <= rows && fixedRows <= rows) {
        const fitsAlone = (fullRows && fitsFields(levels)) || fitsCoded(levels);
        if (!fitsAlone && wideBits(levels) < 0) return Status.OUTPUT_TOO_SMALL;
        if (rows) return Status.NEED_OUTPUT;
        putSingle(levels);
      }
      rows++;
      return Status.DONE;
    },

    hasRows: () => rows > 0,

    writePacket(output) {
      let bits = coded;
      if (codedRows === rows) coded.putBits(1, 1);
      else if (fixedRows === rows) {
        bits = fixed;
        if (rows > mostFixedRows) {
          fixed.packed[0] = Header.FULL + (firstRow % widths.fullModulus) / rows;
        } else {
          const header = Header.FIXED + firstRow;
          fixed.packed[0] = header >> 8;
          output.write(fixed.packed, 0, 1);
          fixed.packed[0] = header;
        }
      }
      bits.putBits(0, -bits.bitsPut & 7);
      output.write(bits.packed, 0, bits.bitsPut >> 3);
      firstRow = (firstRow + rows) % widths.longModulus;
      rows = 0;
    },
  };
}
