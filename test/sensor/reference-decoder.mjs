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
  const [decimals, maxErrors] = [list(4), list(8)];
  const names = String.fromCharCode(
    ...Array.from({ length: number() }, () => take(take(1) ? 16 : 7)),
  );
  const channels = decimals.map(() => ({ value: 0, slope: 0, weight: 0, order: 0, hits: 0 }));
  return {
    version,
    firstRow,
    time,
    flags,
    decimals,
    maxErrors,
    names,
    channels,
    best: flags & 2 ? new BestFrame(count) : undefined,
    row: 0,
    gap: 0,
    calm: 8,
  };
}

/** Returns the folded residual, null for a missing value. */
function readCode(frame, channel, bits) {
  const { take, zeros, number } = bits;
  const escape = frame.row < 2 ? 0 : 12;
  const announcement = frame.calm >> 3;
  let symbol = 0;
  const unary = () => {
    symbol = zeros();
    take(symbol + 1);
  };
  if (channel.hits >= 224) {
    if (frame.due === undefined && zeros() === announcement) {
      unary();
      frame.due = take(2 * zeros() + 1) - 1;
      frame.calm = 8;
    }
    if (frame.gap++ !== frame.due) return channel.hits === 255 ? null : 0;
    frame.due = undefined;
    unary();
  } else {
    if (escape || frame.gap) unary();
    if (frame.gap && symbol > announcement) symbol--;
    if (frame.gap) frame.calm = Math.min(96, frame.calm + 1);
    if (channel.hits >= 80) symbol--;
  }
  frame.gap = 0;
  if (symbol < 0) return 0;
  let code;
  if (symbol === escape) {
    code = number();
    if (code === null) return null;
    if (code) channel.order = escape ? channel.order + 12 : 7 * sizeOf(code);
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
  const levels =
    frame.best?.readLevels() ?? frame.channels.map((channel) => readValue(frame, channel, bits));
  const row = levels.map((level, index) => {
    const step = 2 * frame.maxErrors[index] + 1;
    if (index === 0 && frame.flags & 1) return (frame.time += level) * step;
    return Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, level * step));
  });
  frame.row++;
  return row;
}

export function referenceDecode(bytes) {
  const [rows, frames] = [[], []];
  const sevens = (from, count) =>
    [...bytes.subarray(from, from + count)].reduceRight((sum, byte) => sum * 128 + byte, 0);
  for (let at = 0, frameStart = 0; at < bytes.length;) {
    const startsFrame = bytes[at] === 0xff && bytes[at + 1] === 0xb7;
    if (startsFrame) [frameStart, at] = [at, at + 2];
    let end = at;
    while (bytes[end] !== 0xff || bytes[end + 1] < 0x80) end++;
    if (sevens(end + 4, 5) !== crc32(bytes.subarray(frameStart, end + 4)))
      throw new Error("bad checksum");
    const bits = bitsOf(bytes.subarray(at, end));
    if (startsFrame) frames.push(readHeader(bits));
    const frame = frames.at(-1);
    frame.best?.startSegment(bits);
    while (frame.row < sevens(end + 2, 2)) rows.push(readRow(frame, bits));
    at = end + 9;
  }
  return { rows, frames };
}
