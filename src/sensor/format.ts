// The numbers of the sensor log format. docs/sensor-format.md specifies it bit by bit.

export const enum Version {
  FIRST = 1,
  /** Adds short flushes, resolutions and unsigned channels. */
  SECOND = 2,
}

export const enum Log {
  MAX_CHANNELS = 1024,
  MAX_DECIMALS = 30,
  MAX_ERROR = 0x3fffffff,
  DEFAULT_FRAME_BYTES = 4096,
  MAX_FRAME_BYTES = 0x200000,
  /** A checkpoint counts its frame's rows in 14 bits. */
  MAX_FRAME_ROWS = 0x3fff,
  /** What follows a checkpoint's marker: the row count, then the checksum, in 7-bit bytes. */
  COUNT_BYTES = 2,
  CHECKSUM_BYTES = 5,
  /** The most that a checkpoint takes, with the last bits of the rows before it. */
  CHECKPOINT_BYTES = 14,
  /** What a frame keeps free after a row: for that, and three bytes to reach a word's end. */
  CLOSING_BYTES = 17,
  /** The least frame size is this, four bytes a channel, and the names. */
  LEAST_FRAME_BYTES = 48,
  /** Times are below 2^52, so that sums of them are exact. */
  TIME_LIMIT = 0x10000000000000,
  LEAST_VALUE = -0x80000000,
  MOST_SIGNED = 0x7fffffff,
  MOST_VALUE = 0xffffffff,
  /** Six digits, so that a step times any count is exact. */
  MOST_STEP = 1000000,
}

/**
 * A segment that follows a flush starts with two one bits. If it turns out short, it ends with no
 * checkpoint, and its first byte says which of two forms it has.
 */
export const enum Short {
  TAG = 3,
  TAG_BITS = 2,
  /** The tag in its place in a byte. Any lower first byte starts a short segment. */
  LONG_FROM = 0xc0,
  /** A first byte below this starts one word: one row in 19 bits, and a check of 10. */
  COUNTED_FROM = 0x40,
  /** The bits of a word's third byte that hold the low bits of its check. */
  WORD_CHECK_BITS = 3,
  WORD_CHECK_MASK = 7,
  /** A counted segment is a byte with its words and rows, the rows, and a check of two bytes. */
  COUNTED_SPENDS = 3,
  MOST_ROWS = 16,
  LEAST_WORDS = 2,
  MOST_WORDS = 9,
  /** Longer rows are not tried, even if they end in zeros. It is below any writer's batch. */
  MOST_STAGED = 40,
}

/** How the row coders start a frame. */
export const enum Rules {
  FIRST,
  SECOND,
  /** The first interval of time, which is nothing like its later changes, teaches nothing. */
  SECOND_TIMED,
}

/** A marker is ESCAPE and one of the others. Elsewhere the byte after ESCAPE is below 0x80. */
export const enum Marker {
  ESCAPE = 0xff,
  FRAME = 0xb7,
  /** The log may stop here, or the frame go on. */
  FLUSH = 0xc0,
  /** The frame is full, and another must follow. */
  FULL = 0xc1,
  END = 0xc2,
}

/** The flags of a description. */
export const enum Has {
  TIME = 1,
  LEVEL_BEST = 2,
  DECIMALS = 4,
  MAX_ERROR = 8,
  /** Bytes that tell a host how to turn the channels into the cells of a table. */
  ANNEX = 16,
  /** From version 2 on. */
  RESOLUTION = 32,
  UNKNOWN = 64,
}

/** A number is its size in five bits, then its bits below the leading one. */
export const enum Size {
  BITS = 5,
  MISSING = 30,
  /** Five more bits follow, and the size is MISSING plus those. */
  LONG = 31,
}

export const NAME_SEPARATOR = "\0";

/** Stands for a missing value where an unsigned number is expected. */
export const NO_NUMBER = -1;

/** Level `fast`. */
export const enum Fast {
  /** The size of a channel's state. */
  CHANNEL_BYTES = 14,
  /** From this hit rate on, one bit says "as predicted". */
  FLAGGED = 80,
  /** From this hit rate on, nothing is written until the prediction fails. */
  QUIET = 224,
  /** In place of a hit rate, which never gets so high: the last value was missing. */
  ABSENT = 255,
  /** The quotient that stands for "a plain number follows". */
  ESCAPE = 12,
  /** The first rows of a frame are plain numbers, which set the Rice parameter. */
  PLAIN_ROWS = 2,
  /** The symbol that announces a quiet channel's change is `rarity >> 3`. */
  LEAST_RARITY = 8,
  MOST_RARITY = 96,
  /** A plain number of n bits sets the Rice parameter to a little under n, in eighths. */
  ORDER_A_BIT = 7,
}
