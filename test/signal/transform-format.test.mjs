// A second, plain decoder that follows docs/codecs/signal.md, and shares only the arithmetic coder.
import { expect, it } from "vitest";
import { BinaryDecoder } from "../../dist/esm/src/entropy/arithmetic/binary-decoder.mjs";
import { checkedRun } from "../conformance/checked-run.mjs";
import { bitwring } from "../support/engines.mjs";
import { packSamples, unpackSamples, vibration } from "../support/signals.mjs";

const { floor, min, max, round } = Math;

function undoTurn(a, b, j, isFlip) {
  let [c, s] = [2 ** 26, 0];
  for (; j > 0; j--) {
    [c, s] = [67107601 * c - 411772 * s, 67107601 * s + 411772 * c].map((x) => round(x / 2 ** 26));
  }
  const [S, T] = [round((8192 * s) / 2 ** 26), round((8192 * s) / (2 ** 26 + c))];
  if (isFlip) b = -b;
  a -= round((b * T) / 8192);
  b += round((a * S) / 8192);
  return [a - round((b * T) / 8192), b];
}

function unfold(a, b, undo) {
  const pairs = a.map((_, i) => undo(a[i], b[i], i));
  return [...pairs.map((pair) => pair[0]), ...pairs.map((pair) => pair[1]).reverse()];
}

function undoTypeTwo(terms) {
  if (terms.length === 1) return terms;
  const [even, odd] = [0, 1].map((parity) => terms.filter((_, k) => k % 2 === parity));
  return unfold(undoTypeTwo(even), undoTypeFour(odd), (a, b) => undoTurn(a, b, 128, true));
}

function undoTypeFour(terms) {
  const n = terms.length;
  if (n === 1) return terms;
  const [A, B] = [[terms[0]], [terms[n - 1]]];
  for (let j = 1; j < n / 2; j++) {
    [A[j], B[n / 2 - j]] = undoTurn(terms[2 * j - 1], terms[2 * j], 128, true);
  }
  return unfold(undoTypeTwo(A), undoTypeTwo(B), (a, b, i) =>
    undoTurn(a, b, ((2 * i + 1) * 128) / n, i % 2 === 0),
  );
}

function contextFor(e) {
  let [z, h] = [0, 0];
  for (; e >= 128; z++) e >>= 1;
  for (; e >= 4; h++) e >>= 1;
  return [2 * h + e, z];
}

function numberReader(payload) {
  const input = new bitwring.Ring(payload.length);
  input.write(payload);
  const coder = new BinaryDecoder();
  const probabilities = {};
  const even = () => coder.decode(input, 32768);
  function bit(context, place) {
    const probability = (probabilities[[context, place]] ??= { p: 32768, age: 2 });
    const value = coder.decode(input, probability.p);
    probability.p += Math.trunc(((value ? 0 : 65535) - probability.p) / probability.age);
    probability.age = min(probability.age + 1, 96);
    return value;
  }
  function number(context, z = 0) {
    let d = 0;
    while (bit(context, min(d, 5)) === 1) d++;
    let v = min(d, 1);
    for (let i = 0; i < max(d - 1, 0) + z; i++) {
      v = 2 * v + (i === 0 && d >= 2 ? bit(context, 6) : even());
    }
    return v;
  }
  function signed(context, z) {
    const size = number(context, z);
    return size > 0 && even() ? -size : size;
  }
  return { bit, number, signed };
}

function readBlock({ bit, signed }, channel, N) {
  const { H, step } = channel;
  let R = H[1];
  function learn(k, value) {
    const s = 16 * min(Math.abs(value), 2 ** 25 - 1);
    H[k] += min(floor((s - H[k]) / 8), H[k] + 16);
    if (k > 0) R = floor((R + s) / 2);
    return value;
  }
  channel.level += learn(0, signed(...contextFor(H[0])));
  const terms = [signed(14)];
  for (let k = 1, hasEnded = false; k < N; k++) {
    const [context, z] = contextFor(floor((H[k] + R) / 2));
    if (!hasEnded && (k === 1 || terms[k - 1] !== 0)) hasEnded = bit(context, 7) === 1;
    terms.push(learn(k, hasEnded ? 0 : signed(context, z)));
  }
  const f = step === 1 ? 1 : 8;
  const u = max(1, floor(step / 2 ** Math.ceil(Math.log2(N) / 2)));
  return undoTypeTwo(terms.map((t) => t * step * f)).map((x) => round(x / f) + channel.level * u);
}

function decodeByTheManual(bytes) {
  const N = bytes[6] + 1;
  const reader = numberReader(bytes.subarray(8, -4));
  const channels = Array.from({ length: bytes[7] }, () => ({
    step: reader.number(15) + 1,
    level: 0,
    H: Array(N).fill(0),
  }));
  const samples = [];
  for (let missing = 0; missing === 0;) {
    missing = reader.number(15);
    const blocks = missing < N ? channels.map((channel) => readBlock(reader, channel, N)) : [];
    for (let row = 0; row < N - missing; row++) samples.push(...blocks.map((block) => block[row]));
  }
  return samples;
}

it.each([
  [8, 200],
  [32, 333],
  [256, 300],
])("the manual is enough to decode blocks of %d", (blockSize, rows) => {
  const options = { channels: 3, sample: "int32", blockSize, step: [1, 700, 900_000] };
  const plain = packSamples(vibration(rows, 3, 1e6), 4);
  const coded = checkedRun(new bitwring.TransformEncoder(options), plain).bytes;
  const decoded = checkedRun(new bitwring.TransformDecoder(options), coded).bytes;
  expect(decodeByTheManual(coded).join()).toBe(unpackSamples(decoded, 4).join());
});
