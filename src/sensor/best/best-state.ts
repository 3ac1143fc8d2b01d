// Where level `best` keeps what it has learned.

/** The 32-bit slots of a channel. */
export const enum Channel {
  LAST = 0,
  /** How many rows it has been unchanged, or -1 while it is missing. */
  RUN = 1,
  /** Two averages of the absolute error, in 16ths. */
  QUICK_ERROR = 2,
  SLOW_ERROR = 3,
  /** By how much the predictor beats "no change". It is used only while this is not negative. */
  PREDICTOR_GAIN = 4,
  /** The average size of the predictor's inputs. */
  INPUT_SIZE = 5,
  STEP = 6,
  STEP_RATE = 7,
  REPEAT_RATE = 8,
  COPY_RATE = 9,
  /** The first slot of the channel that this one may copy. */
  COPY_SOURCE = 10,
  RECENT_RATE = 11,
  /** The last eight changes, newest first. */
  CHANGES = 12,
  WEIGHTS = 20,
  /** Values that the channel has left, newest first. */
  RECENT = 31,
  RECENT_COUNT = 8,
  SLOTS = 39,
}

/** The contexts of a channel. */
export const enum Context {
  /** Fourteen: seven lengths of run, by whether the channel before is unchanged. */
  REPEAT = 0,
  COPY = 14,
  RECENT = 15,
  /** Two sets for the size of a residual, by the lower or upper half of the likely octave. */
  SIZE = 16,
  /** A set starts with four for the walk up; one for the direction, and three for the walk down. */
  NOT_SMALLER = 4,
  DOWN = 4,
  SIZE_COUNT = 8,
  /** Four for the size of what is left over from whole steps. */
  REST = 32,
  COUNT = 36,
}

/** The contexts that all channels share. */
export const enum Shared {
  PRESENCE_CHANGES = 0,
  TOGGLES = 1,
  SECOND_BIT = 5,
  RANK = 9,
  COUNT = 16,
}
