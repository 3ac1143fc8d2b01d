// Seeded test data.

/** Returns a function that gives whole numbers below its argument. */
export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * below);
  };
}

export function randomBytes(length, seed = 1) {
  const random = seededRandom(seed);
  return Uint8Array.from({ length }, () => random(256));
}

/** Text with the skewed letters and repeated words of prose. */
export function proseBytes(length, seed = 1) {
  const random = seededRandom(seed);
  const words = "the of a log sensor flash ring writes reads battery frame and every row\n".split(
    " ",
  );
  let text = "";
  while (text.length < length) text += `${words[random(1 + random(words.length))]} `;
  return bytesOf(text.slice(0, length));
}

export const bytesOf = (text) => new Uint8Array(Buffer.from(text, "latin1"));
export const fromHex = (hex) => new Uint8Array(Buffer.from(hex.replace(/\s/g, ""), "hex"));
export const toHex = (bytes) => Buffer.from(bytes).toString("hex");
export const toBits = (bytes) =>
  [...bytes].map((byte) => byte.toString(2).padStart(8, "0")).join("");

/** Packs a string of 0 and 1, padding the last byte with zeros. */
export const fromBits = (bits) =>
  Uint8Array.from(bits.replace(/\s/g, "").match(/.{1,8}/g) ?? [], (byte) =>
    parseInt(byte.padEnd(8, "0"), 2),
  );

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
