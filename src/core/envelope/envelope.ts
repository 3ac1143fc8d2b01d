// The envelope around each of our own byte formats (docs/formats.md):
// B7 57, codec, version, parameter count, parameters, payload, CRC-32 of all that comes before.

export const enum Envelope {
  SIGNATURE_0 = 0xb7,
  SIGNATURE_1 = 0x57,
  VERSION = 1,
  FIXED_HEADER_BYTES = 5,
  CHECKSUM_BYTES = 4,
}

/** The places of the header's fields. */
export const enum HeaderByte {
  SIGNATURE_0,
  SIGNATURE_1,
  CODEC,
  VERSION,
  PARAMETER_COUNT,
}

/** The third byte of an envelope. These are stored, so a number is never reused. */
export const enum CodecId {
  HUFFMAN = 1,
  SHANNON_FANO = 2,
  TUNSTALL = 3,
  RLE = 4,
  GOLOMB = 5,
  DIFF_GOLOMB = 6,
  ARITHMETIC = 7,
  LZ78 = 8,
  LZW = 9,
  RICE = 10,
  DPCM = 11,
  BITPLANE = 12,
  TRANSFORM = 13,
  TUNSTALL_CODEBOOK = 14,
}
