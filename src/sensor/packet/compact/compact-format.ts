// The numbers of the compact form. docs/packet-format.md specifies it bit by bit.

import type { PacketShape } from "../shape/packet-shape";
import { sizeOf, twoTo } from "./packet-bits";

/** A packet's first bits name its layout, and a row number fills the rest of its header. */
export const enum Header {
  /** 00: changes in short codes. With the stop bit after the rows, it makes two bytes. */
  CODED = 0,
  CODED_BITS = 15,
  /** 010: rows of one width, for readings too wild to code. */
  FIXED = 0x4000,
  FIXED_BITS = 16,
  /** 011: one row that fits in no other way. */
  SINGLE = 0x180,
  SINGLE_BITS = 10,
  /** 1: as FIXED, where the header's second byte is needed for the last row. */
  FULL = 0x80,
  FULL_BITS = 8,
  /** The number in the first two layouts, and in the last two. */
  LONG_NUMBER_BITS = 13,
  LONG_NUMBERS = 0x2000,
  SHORT_NUMBER_BITS = 7,
  SHORT_NUMBERS = 0x80,
}

/** What a coded packet knows of a channel, which decides the code of its next value. */
export const enum Phase {
  /** The size of its residuals is known: a Rice code. */
  STEADY = 0,
  /** Its last value is known: a residual that states its own size. */
  SIZING = 1,
  /** As SIZING, for the time's first interval, which tells nothing of how much intervals vary. */
  INTERVAL = 2,
  /** Nothing is known: the value itself. */
  START = 3,
  /** Added to any of them while the last value is missing. */
  MISSING = 4,
}

export const enum Coded {
  /** A weight is in quarters: a packet has few rows to learn from, so the steps are large. */
  WHOLE_WEIGHT = 4,
  /** Pure noise takes back half of its last change. */
  LEAST_WEIGHT = -2,
  /** From this quotient on, a sized number is no longer than the unary code would be. */
  ESCAPE = 8,
  /** The order is the Rice parameter in halves. At most this, so that 1 << parameter is positive. */
  MOST_ORDER = 61,
  /** A sizing residual of size 1 to 15 starts with five bits: this plus its size. */
  SIZE_BASE = 15,
  /** In place of those five bits: a sized number follows. */
  SIZE_ESCAPE = 31,
  /** Only a leap of the time has a larger folded residual. It starts a packet, so sums stay exact. */
  RESIDUAL_LIMIT = 0x10000000000,
  /** A channel's state: two 64-bit floats and three bytes. */
  CHANNEL_BYTES = 19,
}

/** A channel without a range is first tried as a signed 16-bit value. */
export const enum Narrow {
  BITS = 16,
  LEAST = -0x8000,
  SPAN = 0x10000,
  /** The most that a single row gives any other value: 2^32 - 1, folded, plus one. */
  MOST_WIDE_BITS = 33,
}

/** @internal The widths that follow from the options. Each list has an entry for each channel. */
export interface CompactWidths {
  /** A fixed field holds a level minus this. */
  fieldBases: number[];
  /** How many levels a field can hold. The code after the last, if the width has it, is "missing". */
  fieldSpans: number[];
  fieldWidths: number[];
  /** The width of a channel's first value in a coded packet, or 0 if that states its own size. */
  startWidths: number[];
  fixedRowBits: number;
  /** The most rows in the FIXED layout, and the rows of the FULL one. They differ by one at most. */
  mostFixedRows: number;
  fullRows: number;
  mostCodedRows: number;
  /** Where row numbers wrap in the FULL layout, and in the long ones: at a multiple of that. */
  fullModulus: number;
  longModulus: number;
}

/** @internal */
export function compactWidths(shape: PacketShape): CompactWidths {
  const fieldBases: number[] = [];
  const fieldSpans: number[] = [];
  const fieldWidths: number[] = [];
  const startWidths: number[] = [];
  const packetBits = 8 * shape.packetBytes;
  let rowBits = 0;
  let declaredBits = 0;
  for (let channel = 0; channel < shape.channelTotal; channel++) {
    let base: number = Narrow.LEAST;
    let span: number = Narrow.SPAN;
    let startWidth = 0;
    if (shape.hasRange[channel]) {
      base = shape.leastLevels[channel];
      span = shape.mostLevels[channel] - base + 1;
      declaredBits += sizeOf(span - 1);
      // A wide range around zero is usually a data type's, and says little about the values.
      if (span < Narrow.SPAN || base > 0 || base + span <= 0) startWidth = sizeOf(span);
    } else if (channel === shape.timeChannel) {
      base = 0;
      span = twoTo(shape.clockBits);
    }
    fieldBases.push(base);
    fieldSpans.push(span);
    fieldWidths.push(sizeOf(span - 1));
    startWidths.push(startWidth);
    rowBits += fieldWidths[channel];
  }
  if (declaredBits > packetBits - Header.FULL_BITS) {
    const needed = (declaredBits + Header.FULL_BITS + 7) >> 3;
    throw Error(
      "these ranges need a packetSize of " + needed + ": raise it, or narrow or split the row",
    );
  }
  // The length of a packet tells the number of its rows only if each fills a byte.
  if (rowBits < 8) {
    fieldWidths[0] += 8 - rowBits;
    rowBits = 8;
  }
  const mostFixedRows = ((packetBits - Header.FIXED_BITS) / rowBits) | 0;
  const fullRows = ((packetBits - Header.FULL_BITS) / rowBits) | 0;
  const fullModulus =
    fullRows > mostFixedRows
      ? fullRows * Math.min(Header.SHORT_NUMBERS, (Header.LONG_NUMBERS / fullRows) | 0)
      : 1;
  return {
    fieldBases,
    fieldSpans,
    fieldWidths,
    startWidths,
    fixedRowBits: rowBits,
    mostFixedRows,
    fullRows,
    fullModulus,
    longModulus: Header.LONG_NUMBERS - (Header.LONG_NUMBERS % fullModulus),
    // Few enough that row numbers wrap only after many packets, and never fewer than plain ones.
    mostCodedRows: Math.max(255, shape.packetBytes >> 1),
  };
}
