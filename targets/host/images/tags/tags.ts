// The numbers of TIFF 6.0 that the reader and the writer use, under the standard's names.

export enum Tag {
  NewSubfileType = 254,
  ImageWidth = 256,
  ImageLength = 257,
  BitsPerSample = 258,
  Compression = 259,
  Photometric = 262,
  FillOrder = 266,
  StripOffsets = 273,
  Orientation = 274,
  SamplesPerPixel = 277,
  RowsPerStrip = 278,
  StripByteCounts = 279,
  XResolution = 282,
  YResolution = 283,
  PlanarConfiguration = 284,
  T4Options = 292,
  T6Options = 293,
  ResolutionUnit = 296,
  PageNumber = 297,
  Predictor = 317,
  ColorMap = 320,
  TileWidth = 322,
  TileLength = 323,
  TileOffsets = 324,
  TileByteCounts = 325,
  ExtraSamples = 338,
  SampleFormat = 339,
  JPEGTables = 347,
}

export const enum FieldType {
  SHORT = 3,
  LONG = 4,
  RATIONAL = 5,
  SIGNED_RATIONAL = 10,
  FLOAT = 11,
  DOUBLE = 12,
}

export const enum Compression {
  NONE = 1,
  MODIFIED_HUFFMAN = 2,
  GROUP_3 = 3,
  GROUP_4 = 4,
  LZW = 5,
  JPEG = 7,
  DEFLATE = 8,
  JBIG_T85 = 9,
  PACKBITS = 32773,
  OLD_DEFLATE = 32946,
  JBIG = 34661,
}

export const enum Photometric {
  WHITE_IS_ZERO = 0,
  BLACK_IS_ZERO = 1,
  RGB = 2,
  PALETTE = 3,
  CMYK = 5,
  YCBCR = 6,
}

/** Bits of T4Options. T6Options has only the second. */
export const enum FaxOption {
  TWO_DIMENSIONAL = 1,
  UNCOMPRESSED_MODE = 2,
  BYTE_ALIGNED = 4,
}

/** Bits of NewSubfileType. */
export const enum Subfile {
  THUMBNAIL = 1,
  PAGE = 2,
}

export const enum Unit {
  INCH = 2,
  CENTIMETRE = 3,
}

/** Values of ExtraSamples. */
export const enum Extra {
  PREMULTIPLIED_ALPHA = 1,
  ALPHA = 2,
}

export const SEPARATE_PLANES = 2;
export const LSB_FIRST = 2;
export const HORIZONTAL_PREDICTOR = 2;
export const CLASSIC_VERSION = 42;
export const BIG_VERSION = 43;
