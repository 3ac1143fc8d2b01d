// The numbers of JBIG's data format, ITU-T T.82.

/** Places in the header. Width, height and stripe are 32 bits each, high byte first. */
export const enum Header {
  FIRST_LAYER = 0,
  LAST_LAYER = 1,
  PLANES = 2,
  RESERVED = 3,
  WIDTH = 4,
  HEIGHT = 8,
  STRIPE_ROWS = 12,
  MOST_OFFSET_X = 16,
  MOST_OFFSET_Y = 17,
  ORDER = 18,
  OPTIONS = 19,
  BYTES = 20,
}

export const enum JbigOption {
  TWO_LINE_TEMPLATE = 0x40,
  VARIABLE_HEIGHT = 0x20,
  TYPICAL_PREDICTION = 0x08,
  /** The low three bits are 6 where a table for progressive coding follows the header. */
  TABLE_MASK = 7,
  TABLE_FOLLOWS = 6,
  TABLE_BYTES = 1728,
}

/** The byte after an ESCAPE. */
export const enum Marker {
  STUFFING = 0,
  STRIPE_END = 2,
  STRIPE_END_AND_RESET = 3,
  ABORT = 4,
  NEW_HEIGHT = 5,
  MOVE_PIXEL = 6,
  COMMENT = 7,
  ESCAPE = 0xff,
}

export const enum Jbig {
  MOST_OFFSET = 127,
  /** Counts are held in 30 bits, which every engine keeps as an integer. */
  MOST_ROWS = 0x3fffffff,
}
