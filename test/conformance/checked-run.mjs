import { bitwring } from "../support/engines.mjs";

const { Ring, NEED_INPUT, NEED_OUTPUT } = bitwring;

/**
 * Runs a codec to its end and throws at the first breach of the contract.
 * `feed` and `drain` say how many bytes to move at each turn; `lateClose` closes in a turn of its own.
 * Returns `{ status, bytes }`. The status is NEED_OUTPUT only if `maxOutput` was passed.
 */
export function checkedRun(codec, source, options = {}) {
  const { inputSize = 4096, outputSize = 4096, lateClose = false, maxOutput = 1 << 26 } = options;
  const { feed = () => inputSize, drain = () => outputSize } = options;
  const input = new Ring(inputSize);
  const output = new Ring(outputSize);
  let sink = new Uint8Array(256);
  let fed = 0;
  let written = 0;
  const take = (count) => {
    while (written + output.used > sink.length) sink = Uint8Array.from(Buffer.concat([sink, sink]));
    written += output.read(sink, written, count);
  };
  for (;;) {
    if (fed === source.length) input.close();
    fed += input.write(source, fed, feed());
    if (fed === source.length && !lateClose) input.close();
    const status = codec.run(input, output);
    if (!Number.isInteger(status) || status > NEED_OUTPUT) throw new Error(`bad status ${status}`);
    for (const ring of [input, output]) {
      const { used, size, head, tail } = ring;
      if (used < 0 || used > size || head >= size || (head + used) % size !== tail) {
        throw new Error("a ring was left inconsistent");
      }
    }
    if (status === NEED_INPUT && (input.used > 0 || input.closed)) {
      throw new Error("asked for input while it had some, or after the close");
    }
    if (status === NEED_OUTPUT && output.used < output.size) {
      throw new Error("asked for room while it had some");
    }
    take(status > 0 ? drain() : outputSize);
    if (status <= 0 && (codec.run(input, output) !== status || output.used > 0)) {
      throw new Error(`status ${status} is not sticky`);
    }
    if (status <= 0) return { status, bytes: sink.slice(0, written) };
    if (written > maxOutput) return { status: NEED_OUTPUT, bytes: sink.slice(0, written) };
  }
}
