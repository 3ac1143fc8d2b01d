// Raw samples, as the `sample` option of a codec names them.

const SAMPLE_ARRAYS = {
  int16: Int16Array,
  uint16: Uint16Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int32: Int32Array,
};

/** The little-endian samples in `bytes`, on a host of either byte order. */
export function readSamples(bytes: Uint8Array, type: keyof typeof SAMPLE_ARRAYS): Int32Array {
  const size = SAMPLE_ARRAYS[type].BYTES_PER_ELEMENT;
  const samples = new SAMPLE_ARRAYS[type](Math.floor(bytes.length / size));
  for (let index = 0; index < samples.length; index++) {
    let sample = 0;
    for (let at = size * (index + 1); at > size * index;) sample = (sample << 8) | bytes[--at];
    samples[index] = sample;
  }
  return new Int32Array(samples);
}
