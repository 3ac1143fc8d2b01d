// The compact form as docs/packet-format.md states it, on a string of bits. It takes no `resolution`
// or `maxError`, and trusts the packet.
import { toBits } from "../support/data.mjs";

const size = (value) => (value ? value.toString(2).length : 0);
const unfold = (folded) => (folded % 2 ? -(folded + 1) / 2 : folded / 2);
const CLOCK_BITS = 42;

export function referenceDecode(packet, { channels, time, packetSize, ranges = [] }) {
  let bits = toBits(packet).replaceAll(" ", "");
  const take = (count) => {
    const taken = bits.slice(0, count);
    bits = bits.slice(count);
    return parseInt(`0${taken}`, 2);
  };
  const takeSized = (length) => length && 2 ** (length - 1) + take(length - 1);
  const takeNumber = () => {
    const length = take(5);
    return length === 30 ? NaN : takeSized(length === 31 ? 30 + take(5) : length);
  };

  const all = Array.from({ length: channels }, (_, channel) => {
    const isTime = Boolean(time) && channel === 0;
    const [least, most] = ranges[channel] ?? (isTime ? [0, 2 ** CLOCK_BITS - 1] : [-32768, 32767]);
    const span = most - least + 1;
    const isTight = Boolean(ranges[channel]) && (span < 65536 || least > 0 || most < 0);
    return { isTime, least, span, isTight, width: size(span - 1) };
  });
  const takeField = ({ least, span }, width) => {
    const field = take(width);
    return field === span ? NaN : least + field;
  };
  const takeStart = (channel) => {
    if (channel.isTight) return takeField(channel, size(channel.span));
    if (channel.isTime) return take(1) ? takeNumber() : take(CLOCK_BITS);
    return unfold(takeNumber());
  };

  function takeCoded(channel) {
    if (channel.isMissing && take(1)) return NaN;
    channel.isMissing = true;
    if (channel.level === undefined) {
      const level = takeStart(channel);
      if (Number.isNaN(level)) return NaN;
      const [weight, sizings] = channel.isTime ? [4, 2] : [0, 1];
      Object.assign(channel, { level, change: 0, weight, sizings, isMissing: false });
      return level;
    }
    let folded, order;
    if (channel.sizings > 0) {
      const length = take(1) && take(4) + 1;
      folded = length === 16 ? takeNumber() : takeSized(length);
      order = 2 * size(folded) - 1;
    } else if (bits.startsWith("00000000")) {
      take(8);
      folded = takeNumber();
      order = 2 * size(folded) - 3;
    } else {
      const [quotient, k] = [bits.indexOf("1"), Math.floor(channel.order / 2)];
      take(quotient + 1);
      folded = quotient * 2 ** k + take(k);
      order = channel.order + quotient - 1;
    }
    if (Number.isNaN(folded)) return NaN;
    const residual = unfold(folded);
    const weight = channel.weight + (channel.isTime ? 0 : Math.sign(residual * channel.change));
    channel.change = Math.floor((channel.weight * channel.change + 2) / 4) + residual;
    channel.level += channel.change;
    channel.weight = Math.max(-2, Math.min(4, weight));
    channel.order = Math.max(0, Math.min(61, order));
    channel.sizings--;
    channel.isMissing = false;
    return channel.level;
  }

  const rows = [];
  const layout = /^(1|00|01.)/.exec(bits)[0];
  take(layout.length);
  let firstRow = take(layout === "00" || layout === "010" ? 13 : 7);
  if (layout === "00") {
    bits = bits.replace(/10*$/, "");
    while (bits) rows.push(all.map(takeCoded));
  } else if (layout === "011") {
    const row = all.map((channel) => {
      if (channel.isTight || channel.isTime) return takeStart(channel);
      return take(1) ? "wide" : take(16) - 32768;
    });
    const width = Math.min(33, Math.floor(bits.length / row.filter((x) => x === "wide").length));
    const takeWide = (field = take(width)) => (field ? unfold(field - 1) : NaN);
    rows.push(row.map((value) => (value === "wide" ? takeWide() : value)));
  } else {
    const sum = all.reduce((total, { width }) => total + width, 0);
    all[0].width += Math.max(0, 8 - sum);
    const rowBits = Math.max(8, sum);
    while (bits.length >= rowBits) rows.push(all.map((each) => takeField(each, each.width)));
    if (layout === "1") firstRow *= Math.floor((8 * packetSize - 8) / rowBits);
  }
  return { firstRow, rows };
}
