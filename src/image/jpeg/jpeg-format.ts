// The numbers of the JPEG standard (ITU-T T.81) that both halves need.

/** The byte after 0xFF. */
export const enum Marker {
  PREFIX = 0xff,
  /** In coded data, this makes the 0xFF before it a plain byte. */
  STUFFING = 0,
  BASELINE_FRAME = 0xc0,
  EXTENDED_FRAME = 0xc1,
  HUFFMAN_TABLES = 0xc4,
  /** Frame markers of the other coding processes run up to here. */
  LAST_FRAME = 0xcf,
  FIRST_RESTART = 0xd0,
  LAST_RESTART = 0xd7,
  START = 0xd8,
  END = 0xd9,
  SCAN = 0xda,
  QUANTIZER_TABLES = 0xdb,
  RESTART_INTERVAL = 0xdd,
  HIERARCHY = 0xde,
  JFIF = 0xe0,
  /** The frame marker of JPEG-LS. */
  LS_FRAME = 0xf7,
}

export const enum Jpeg {
  MOST_SIDE = 65535,
  /** Pixels are coded less this. */
  CENTRE = 128,
  /** Terms in a block. */
  TERMS = 64,
  /** An AC symbol is a run of zeros times 16, plus the bit length of the term after it. */
  END_OF_BLOCK = 0x00,
  SIXTEEN_ZEROS = 0xf0,
  /** A DC symbol is the bit length of a difference. */
  DC_SYMBOLS = 12,
}

/** The width of a strip of whole blocks. */
export const paddedWidth = (width: number): number => (width + 7) & ~7;
