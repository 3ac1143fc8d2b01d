// What JavaScript must know of the native writer. writer.h has the same numbers.

/**
 * The writer is one function. Unless a command says otherwise, it returns a *report*: an `Outcome`
 * or a refusal in the upper 16 bits, and in the lower how many bytes are due. Those stand at the
 * start of the stage until the next command.
 */
export type Call = (
  subject: unknown,
  command?: Command,
  number?: number,
  length?: number,
) => number;

export const enum Command {
  /** Only the script writer has this. It reports `number` as the outcome. */
  REPORT = -1,
  /** The subject is a row. */
  ROW,
  /** `number` is the room that is left in the part. MANY opens further frames in it by itself. */
  OPEN_FRAME,
  FLUSH,
  CLOSE_FRAME,
  RESTART,
  /** Returns how many the recording has. */
  ROWS,
  /** Returns how many values MANY is done with. */
  MANY_AT,
  /** Keeps the firmware from moving the subject, and lets it again. */
  LOCK,
  UNLOCK,
  /** Returns the subject's type, and notes it as that of an integer, a float, null or an array. */
  TYPE,
  /** The subject is a list of each channel's steps in one unit. */
  MULTIPLIERS,
  /** `number` is the size of a batch from now on. The stage must have room for it. */
  BATCH,
  /**
   * Plus an `ArrayKind`. `number` is the address of `length` values. It starts at the first if the
   * subject is undefined, and else goes on. Its report is 0 once it is done.
   */
  MANY,
}

/** Added to the bytes of one value. */
export const enum ArrayKind {
  IS_SIGNED = 16,
  IS_FLOAT = 32,
}

/** Beyond those of `Outcome`: MANY cannot read the values, which must go row by row. */
export const enum NativeOutcome {
  NEEDS_ROWS = 3,
}

export const enum StateBytes {
  /** It starts with the words of settings. */
  WRITER = 144,
  /** Each starts with its bound. */
  COLUMN = 28,
  FAST_CHANNEL = 16,
  BEST_CHANNEL = 228,
  BEST_SHARED = 32,
  /** Storing a batch costs about four calls of `push`. A larger one costs memory. */
  BATCH = 112,
  /** What `pushMany` adds to it, since that makes the values so much cheaper. */
  WIDENING = 912,
}
