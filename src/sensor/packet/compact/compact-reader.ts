// Reads the four layouts of a compact packet. There is no checksum, so a packet is read once to see
// that it is well formed and its values are possible, before any row is given.

import { Status } from "../../../core/status";
import type { MutableRow } from "../../description";
import { NO_NUMBER } from "../../format";
import type { SegmentReader } from "../../segment-reader";
import type { PacketHeader, PacketReader, PacketShape } from "../shape/packet-shape";
import { CodedModel } from "./coded-model";
import { Coded, compactWidths, Header, Narrow, Phase } from "./compact-format";
import { sizeOf, unfold } from "./packet-bits";

/** @internal */
export function compactReaderBytes(shape: PacketShape): number {
  return (Coded.CHANNEL_BYTES + 8) * shape.channelTotal;
}

/** @internal */
export function createCompactReader(
  source: SegmentReader,
  shape: PacketShape,
  header: PacketHeader,
): PacketReader {
  const { channelTotal, packetBytes, timeChannel, leastLevels, mostLevels } = shape;
  const widths = compactWidths(shape);
  const { fieldBases, fieldSpans, fieldWidths, startWidths, fullRows } = widths;
  const model = new CodedModel(channelTotal, timeChannel);
  const { phases, riceOrders } = model;
  const trialRow = new Float64Array(channelTotal);
  let layout: Header = Header.CODED;

  function bitsTaken(): number {
    return 8 * source.position - source.heldCount;
  }

  /** A field past "missing" gives a level that no channel has. */
  function takeField(channel: number, width: number): number {
    const field = source.takeBits(width);
    if (field < fieldSpans[channel]) return fieldBases[channel] + field;
    return field === fieldSpans[channel] ? NaN : Infinity;
  }

  function takeStart(channel: number): number {
    if (startWidths[channel]) return takeField(channel, startWidths[channel]);
    if (channel === timeChannel) {
      return source.takeBits(1) ? source.takeNumber() : source.takeBits(shape.clockBits);
    }
    const folded = source.takeNumber();
    return folded === NO_NUMBER ? NaN : unfold(folded);
  }

  function takeSizing(): number {
    if (!source.takeBits(1)) return 0;
    const size = source.takeBits(4) + 1;
    if (Coded.SIZE_BASE + size === Coded.SIZE_ESCAPE) return source.takeNumber();
    return (1 << (size - 1)) + source.takeBits(size - 1);
  }

  function takeChange(channel: number, phase: Phase): number {
    let order = riceOrders[channel];
    let quotient = 0;
    let folded;
    while (!phase && quotient < Coded.ESCAPE && !source.takeBits(1)) quotient++;
    if (phase || quotient === Coded.ESCAPE) {
      folded = phase ? takeSizing() : source.takeNumber();
      if (folded === NO_NUMBER) return NaN;
      order = 2 * sizeOf(folded) - (phase ? 1 : 3);
      if (phase) phases[channel]--;
    } else {
      folded = quotient * (1 << (order >> 1)) + source.takeBits(order >> 1);
      order += quotient - 1;
    }
    const residual = unfold(folded);
    const level = model.predictLevel(channel) + residual;
    model.learnLevel(channel, level, residual, order);
    return level;
  }

  function takeCoded(channel: number): number {
    if (phases[channel] >= Phase.MISSING) {
      if (source.takeBits(1)) return NaN;
      phases[channel] -= Phase.MISSING;
    }
    const phase = phases[channel];
    const level = phase === Phase.START ? takeStart(channel) : takeChange(channel, phase);
    if (level !== level) phases[channel] += Phase.MISSING;
    else if (phase === Phase.START) model.startChannel(channel, level);
    return level;
  }

  function takeSingle(row: MutableRow): void {
    let wideCount = 0;
    for (let channel = 0; channel < channelTotal; channel++) {
      // The phases are free to note which channels are still to come.
      phases[channel] = Phase.STEADY;
      if (startWidths[channel] || channel === timeChannel) row[channel] = takeStart(channel);
      else if (source.takeBits(1)) {
        phases[channel] = Phase.START;
        wideCount++;
      } else row[channel] = Narrow.LEAST + source.takeBits(Narrow.BITS);
    }
    const room = Math.max(0, 8 * packetBytes - bitsTaken());
    const width = Math.min((room / (wideCount || 1)) | 0, Narrow.MOST_WIDE_BITS);
    for (let channel = 0; channel < channelTotal; channel++) {
      const field = phases[channel] && source.takeBits(width);
      if (phases[channel]) row[channel] = field ? unfold(field - 1) : NaN;
    }
  }

  function readLevels(row: MutableRow): void {
    if (layout === Header.SINGLE) takeSingle(row);
    else {
      for (let channel = 0; channel < channelTotal; channel++) {
        row[channel] =
          layout === Header.CODED ? takeCoded(channel) : takeField(channel, fieldWidths[channel]);
      }
    }
  }

  function readHeader(length: number): void {
    source.openSegment(length);
    model.forgetRows();
    if (source.takeBits(1)) layout = Header.FULL;
    else if (!source.takeBits(1)) layout = Header.CODED;
    else layout = source.takeBits(1) ? Header.SINGLE : Header.FIXED;
    if (layout === Header.FULL) {
      header.firstRowNumber = fullRows * source.takeBits(Header.SHORT_NUMBER_BITS);
      header.numberModulus = widths.fullModulus;
    } else if (layout === Header.SINGLE) {
      header.firstRowNumber = source.takeBits(Header.SHORT_NUMBER_BITS);
      header.numberModulus = Header.SHORT_NUMBERS;
    } else {
      header.firstRowNumber = source.takeBits(Header.LONG_NUMBER_BITS);
      header.numberModulus = widths.longModulus;
    }
  }

  function isPossible(row: Float64Array): boolean {
    for (let channel = 0; channel < channelTotal; channel++) {
      if (row[channel] < leastLevels[channel] || row[channel] > mostLevels[channel]) return false;
    }
    return timeChannel < 0 || row[0] === row[0];
  }

  /** Where the rows end: at the stop bit, or where the layout says. 0 if no packet is so made. */
  function endOfRows(length: number): number {
    if (layout === Header.CODED) {
      const last = source.bytes[length - 1];
      return last && 8 * length - sizeOf(last & -last);
    }
    if (layout === Header.FIXED)
      return 8 * length - ((8 * length - bitsTaken()) % widths.fixedRowBits);
    if (length < packetBytes) return 0;
    if (layout === Header.SINGLE) return 8 * length;
    return fullRows > widths.mostFixedRows ? bitsTaken() + fullRows * widths.fixedRowBits : 0;
  }

  return {
    openPacket(length) {
      if (!length) return Status.TRUNCATED;
      readHeader(length);
      if (header.firstRowNumber >= header.numberModulus) return Status.BAD_HEADER;
      const end = endOfRows(length);
      const mostRows = layout === Header.SINGLE ? 1 : layout ? fullRows : widths.mostCodedRows;
      let rows = 0;
      for (; bitsTaken() < end && rows < mostRows; rows++) {
        readLevels(trialRow);
        if (bitsTaken() > end) return Status.TRUNCATED;
        if (!isPossible(trialRow)) return Status.BAD_CODE;
      }
      if (!rows || 8 * length - end > 8 - (layout ? 1 : 0)) return Status.TRUNCATED;
      if (layout === Header.CODED) {
        if (bitsTaken() < end) return Status.BAD_LENGTH;
      } else {
        while (bitsTaken() < 8 * length) if (source.takeBits(1)) return Status.BAD_CODE;
      }
      readHeader(length);
      return rows;
    },
    readLevels,
  };
}
