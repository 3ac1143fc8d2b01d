// A second decoder, as docs/sensor-format.md has it. It shares no code with the real one, and reads
// whole, undamaged logs only.
import { crc32 } from "node:zlib";
import { BestFrame, sizeOf, unfold, wrap } from "./reference-best.mjs";

function bitsOf(body) {
  const bits = [...body]
    .map((byte, at) => byte.toString(2).padStart(body[at - 1] === 255 ? 7 : 8, "0"))
    .join("");
  let at = 0;
  const take = (width) => parseInt(`0${bits.slice(at, (at += width)).padEnd(width, "0")}`, 2);
  const zeros = () => (bits.includes("1", at) ? bits.indexOf("1", at) - at : Infinity);
  const number = () => {
    let size = take(5);
    if (size === 30) return null;
    if (size === 31) size = 30 + take(5);
    return size && 2 ** (size - 1) + take(size - 1);
  };
  return { take, zeros, number };
}

function readHeader({ take, number }) {
  const [version, firstRow, time, flags, count] = [take(8), number(), number(), number(), number()];
  const list = (flag) => Array.from({ length: count }, () => (flags & flag ? number() : 0));
  const [decimals, maxErrors, steps] = [list(4), list(8), list(32)];
  const length = number();
  const width = version === 2 && length ? (take(1) ? 16 : 7) : undefined;
  const names = String.fromCharCode(
    ...Array.from({ length }, () => take(width ?? (take(1) ? 16 : 7))),
  );
  const anyUnsigned = version === 2 && take(1);
  const unsigned = decimals.map(() => anyUnsigned && take(1));
  const channels = decimals.map(() => ({ value: 0, slope: 0, weight: 0, order: 0, hits: 0 }));
  return {
    version,
    firstRow,
    time,
    flags,
    decimals,
    maxErrors,
    steps,
    unsigned,
    names,
    channels,
    best: flags & 2 ? new BestFrame(count, version === 2 && flags & 1) : undefined,
    row: 0,
    gap: 0,
    rarity: 8,
  };
}

/** Returns the folded residual, null for a missing value. */
function readCode(frame, channel, bits) {
  const { take, zeros, number } = bits;
  const escape = frame.row < 2 ? 0 : 12;
  const announcement = frame.rarity >> 3;
  let symbol = 0;
  const unary = () => {
    symbol = zeros();
    take(symbol + 1);
  };
  if (channel.hits >= 224) {
    if (frame.due === undefined && zeros() === announcement) {
      unary();
      frame.due = take(2 * zeros() + 1) - 1;
      frame.rarity = 8;
    }
    if (frame.gap++ !== frame.due) return channel.hits === 255 ? null : 0;
    frame.due = undefined;
    unary();
  } else {
    if (escape || frame.gap) unary();
    if (frame.gap && symbol > announcement) symbol--;
    if (frame.gap) frame.rarity = Math.min(96, frame.rarity + 1);
    if (channel.hits >= 80) symbol--;
  }
  frame.gap = 0;
  if (symbol < 0) return 0;
  let code;
  if (symbol === escape) {
    code = number();
    if (code === null) return null;
    if (!escape && (code || frame.version === 2)) channel.order = 7 * sizeOf(code);
    else if (code) channel.order += 12;
  } else {
    code = symbol * 2 ** (channel.order >> 3) + take(channel.order >> 3);
    channel.order = Math.max(0, channel.order + symbol - 1);
  }
  return code + (channel.hits >= 80 && channel.hits < 255 ? 1 : 0);
}

function readValue(frame, channel, bits) {
  const folded = readCode(frame, channel, bits);
  if (folded === null) {
    channel.hits = 255;
    return NaN;
  }
  const residual = unfold(folded);
  const change = wrap(Math.floor(wrap(channel.weight * channel.slope + 16) / 32) + residual);
  channel.weight += Math.sign(residual) * Math.sign(channel.slope);
  if (residual) channel.hits = (7 * channel.hits) >> 3;
  else channel.hits = channel.hits === 255 ? 0 : (7 * channel.hits + 256) >> 3;
  channel.slope = change;
  return (channel.value = wrap(channel.value + change));
}

function readRow(frame, bits) {
  if (frame.version === 2 && frame.flags & 1 && frame.row === 2)
    Object.assign(frame.channels[0], { slope: 0, order: 0 });
  const levels =
    frame.best?.readLevels() ?? frame.channels.map((channel) => readValue(frame, channel, bits));
  const row = levels.map((level, index) => {
    const step = 2 * frame.maxErrors[index] + 1;
    const most = frame.unsigned[index] ? 2 ** 32 - 1 : 2 ** 31 - 1;
    if (frame.unsigned[index] && level < 0) level += 2 ** 32;
    const isTime = index === 0 && frame.flags & 1;
    const count = isTime
      ? (frame.time += level) * step
      : Math.max(-(2 ** 31), Math.min(most, level * step));
    return frame.flags & 32 ? (count * frame.steps[index]) / 10 ** frame.decimals[index] : count;
  });
  frame.row++;
  return row;
}

const sevens = (bytes) => [...bytes].reduceRight((sum, byte) => sum * 128 + byte, 0);

/** Each gives a segment's `body`, `size` in the log, `rows`, `check`, and what that `covers`. */
function wordSegment([first, second, third, fourth]) {
  return {
    body: [first | 0xc0, second, third & 0xf8],
    size: 4,
    rows: 1,
    check: (third & 7) + 8 * fourth,
    checkBits: 10,
    covers: [first, second, third & 0xf8, 0],
  };
}

function countedSegment(bytes) {
  const size = 4 * (2 + ((bytes[0] - 0x40) >> 4));
  return {
    body: bytes.subarray(1, size - 2),
    size,
    rows: 1 + (bytes[0] & 15),
    check: sevens(bytes.subarray(size - 2, size)),
    checkBits: 14,
    covers: [...bytes.subarray(0, size - 2), 0, 0],
  };
}

function longSegment(bytes, from, rowsBefore) {
  let end = from;
  while (bytes[end] !== 0xff || bytes[end + 1] < 0x80) end++;
  return {
    body: bytes.subarray(from, end),
    size: end + 9,
    rows: sevens(bytes.subarray(end + 2, end + 4)) - rowsBefore,
    check: sevens(bytes.subarray(end + 4, end + 9)),
    checkBits: 32,
    covers: bytes.subarray(0, end + 4),
  };
}

/** Also returns the size of each segment. */
export function referenceDecode(log) {
  const [rows, frames, sizes] = [[], [], []];
  for (let bytes = log, crc, frame; bytes.length > 0;) {
    const startsFrame = bytes[0] === 0xff && bytes[1] === 0xb7;
    const isShort = !startsFrame && frame.version === 2 && bytes[0] < 0xc0;
    const segment = isShort
      ? (bytes[0] < 0x40 ? wordSegment : countedSegment)(bytes)
      : longSegment(bytes, startsFrame ? 2 : 0, startsFrame ? 0 : frame.row);
    crc = crc32(Uint8Array.from(segment.covers), startsFrame ? 0 : crc);
    if (segment.check !== crc % 2 ** segment.checkBits) throw new Error("bad check");
    const bits = bitsOf(segment.body);
    if (startsFrame) frames.push((frame = readHeader(bits)));
    else if (frame.version === 2) bits.take(2);
    if (frame.version === 1) crc = crc32(bytes.subarray(segment.size - 5, segment.size), crc);
    frame.best?.startSegment(bits);
    for (let row = 0; row < segment.rows; row++) rows.push(readRow(frame, bits));
    sizes.push(segment.size);
    bytes = bytes.subarray(segment.size);
  }
  return { rows, frames, sizes };
}
