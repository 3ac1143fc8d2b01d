// The rows of level `best`, as docs/sensor-format-best.md has them, with that page's names.
const { abs, floor, max, min, trunc } = Math;

export const wrap = (value) => Number(BigInt.asIntN(32, BigInt(value)));
export const sizeOf = (value) => (value ? value.toString(2).length : 0);
export const unfold = (folded) => (folded % 2 ? -(folded + 1) / 2 : folded / 2);
const fold = (value) => (value < 0 ? -2 * value - 1 : 2 * value);
const clip = (value, most) => max(-most, min(value, most));
const sum = (values) => values.reduce((total, value) => total + value, 0);

function arithmeticDecoder(take) {
  let [low, high, code] = [0, 2 ** 24 - 1, take(24)];
  return (probability) => {
    const split = low + floor(((high - low) * probability) / 65536);
    const bit = code > split ? 1 : 0;
    [low, high] = bit ? [split + 1, high] : [low, split];
    while (low >> 16 === high >> 16) {
      [low, high] = [(low % 65536) * 256, (high % 65536) * 256 + 255];
      code = (code % 65536) * 256 + take(8);
    }
    return bit;
  };
}

const SCALARS =
  "level run quick slow gain inputSize step stepRate repeatRate copyRate recentRate source";
const newChannel = () => ({
  ...Object.fromEntries(SCALARS.split(" ").map((name) => [name, 0])),
  changes: Array(8).fill(0),
  recent: Array(8).fill(0),
  weights: Array(11).fill(0),
});

export class BestFrame {
  contexts = {};
  r = -1;

  constructor(count, skipsFirstInterval) {
    this.skipsFirstInterval = skipsFirstInterval;
    this.channels = Array.from({ length: count }, newChannel);
  }

  startSegment({ take }) {
    this.nextBit = arithmeticDecoder(take);
  }

  bit(...name) {
    const context = (this.contexts[name.flat()] ??= { p: 2048, u: 0 });
    const { p, u } = context;
    const bit = this.nextBit(16 * p);
    const d = u < 8 ? u + 4 : 8 * u - 48;
    context.p += bit ? -floor((p + d - 2) / d) : floor((4094 - p + d) / d);
    if (u < 8 || (u < 15 && this.r % 8 === 0)) context.u++;
    return bit;
  }

  even(v, n) {
    return n ? this.even(2 * v + this.nextBit(32768), n - 1) : v;
  }

  plain() {
    const z = this.even(0, 6);
    return z > 32 ? NaN : z && this.even(1, z - 1);
  }

  magnitude(set, likely) {
    let z = likely;
    if (likely === 0 || this.bit(set, 4)) while (z < 32 && this.bit(set, min(z - likely, 3))) z++;
    else for (z--; z > 0 && this.bit(set, 4 + min(likely - z, 3));) z--;
    return z < 2 ? z : this.even(2 + this.bit("SECOND", max(-1, min(z - likely, 2))), z - 2);
  }

  count(index, expected, spread, skipsZero) {
    const nearest = floor((expected + 8) / 16);
    const side = expected > 16 * nearest ? -1 : 1;
    const t = floor((3 * spread) / 2) + 11;
    const sizes = [index, "sizes", t.toString(2)[1]];
    let f = this.r === 1 ? this.plain() : this.magnitude(sizes, sizeOf(t) - 4);
    if (skipsZero && f >= fold(-nearest * side)) f++;
    return wrap(nearest + side * unfold(f));
  }

  readLevels() {
    const first = ++this.r === 0;
    const presence = !first && this.bit("PRESENCE");
    let toggle = 0;
    this.surprise = 16;
    return this.channels.map((channel, index) => {
      if (first) {
        const level = unfold(this.plain());
        Object.assign(channel, { level: level || 0, missing: Number.isNaN(level) });
        return level;
      }
      if (presence) toggle = this.bit("TOGGLE", +channel.missing, toggle);
      if (toggle) Object.assign(channel, { missing: !channel.missing, run: 0 });
      return channel.missing ? NaN : this.readValue(channel, index);
    });
  }

  readValue(c, index) {
    const before = this.channels
      .slice(0, index)
      .map(({ changes }) => changes[0])
      .reverse();
    const inputs = [...c.changes, ...before.slice(0, 3)].map((input) => clip(input, 2 ** 22 - 1));
    const linear = floor(sum(inputs.map((input, at) => c.weights[at] * input)) / 2048);
    const expected = c.gain >= 0 ? linear : 0;
    const usual = floor((c.quick + c.slow) / 2);
    const unit = c.step >= 2048 && c.stepRate >= 180 ? c.step : 1024;
    const spread = floor((usual * (112 + this.surprise) * 8) / unit);
    const worth = floor(65536 / (spread + 8));
    const offered = 4 * c.repeatRate > 3 * worth || c.repeatRate > 2048;
    const copied = index && this.channels[c.source].changes[0];
    const a = c.run < 5 ? c.run : c.run < 24 ? 5 : 6;
    let change;
    if (offered && this.bit(index, "repeat", a, before[0] === 0)) change = 0;
    else if (copied && c.copyRate > 2 * worth && this.bit(index, "copy")) change = copied;
    else if (c.recentRate > 4 * worth && this.bit(index, "isRecent")) {
      let i = 0;
      while (i < 7 && this.bit("RANK", i)) i++;
      change = wrap(c.recent[i] - c.level);
    } else if (unit === 1024) change = this.count(index, expected, spread, offered);
    else {
      const n = this.count(index, floor((1024 * expected) / unit), spread, false);
      change = wrap(floor((n * unit + 512) / 1024) + unfold(this.magnitude([index, "rest"], 0)));
    }

    if (this.skipsFirstInterval && index === 0 && this.r === 1)
      return (c.level = wrap(c.level + change));
    if (change === 0 && offered) this.surprise = 16;
    else this.learnErrors(c, { change, linear, expected, usual, inputs });
    if (change) learnGuesses(c, change, copied, before);
    if (change && abs(change) < 2 ** 20) learnStep(c, 1024 * abs(change));
    c.repeatRate = this.mean(c.repeatRate, change ? 0 : 4096, 32);
    c.run = change ? 0 : c.run + 1;
    c.changes = [change, ...c.changes.slice(0, 7)];
    return (c.level = wrap(c.level + change));
  }

  mean(m, x, n) {
    const k = min(n, this.r);
    return m + floor((x - m + floor(k / 2)) / k);
  }

  learnErrors(c, { change, linear, expected, usual, inputs }) {
    const most = min(2 ** 30 - 1, this.r > 2 ? 64 * usual + 4096 : Infinity);
    const miss = (e) => min(abs(16 * change - e), most);
    this.surprise = min(64, floor((16 * (miss(expected) + 4)) / (usual + 4)));
    c.quick = this.mean(c.quick, miss(expected), 4);
    c.slow = this.mean(c.slow, miss(expected), 24);
    c.gain = this.mean(c.gain, miss(0) - miss(linear), 32);
    const e = clip(16 * change - linear, min(4 * c.slow + 32, 2 ** 22 - 1));
    const energy = sum(inputs.map((input) => input * input));
    const norm = energy + floor((c.inputSize * c.inputSize) / 4) + floor((e * e) / 128) + 8;
    const pull = e * (256 + floor(4096 / (this.r + 16)));
    c.weights = inputs.map((input, at) =>
      clip(c.weights[at] + trunc((pull * input) / norm), 2 ** 20 - 1),
    );
    c.inputSize += floor((sum(inputs.map(abs)) - c.inputSize) / 16);
  }
}

function learnGuesses(c, change, copied, before) {
  const distance = before.slice(0, 16).indexOf(change);
  if (change !== copied && c.copyRate < 512 && distance >= 0)
    c.source = before.length - 1 - distance;
  c.copyRate += floor(((change === copied ? 4096 : 0) - c.copyRate) / 16);
  const place = c.recent.indexOf(wrap(c.level + change));
  c.recentRate += floor(((place >= 0 ? 4096 : 0) - c.recentRate) / 32);
  c.recent.splice(place, 1);
  c.recent.unshift(c.level);
}

function learnStep(c, d) {
  const n = c.step && floor((d + floor(c.step / 2)) / c.step);
  const m = d - n * c.step;
  if (12 * abs(m) <= c.step || (abs(m) <= 1024 && c.step > 5120)) {
    if (n > 0 && n < 64) c.stepRate += floor((256 - c.stepRate) / 8);
    c.step += trunc((m * n) / (8 * n * n + 16));
  } else {
    c.stepRate -= floor(c.stepRate / 8);
    if (c.stepRate < 80) Object.assign(c, { step: abs(m) >= 2048 ? abs(m) : d, stepRate: 104 });
  }
}
