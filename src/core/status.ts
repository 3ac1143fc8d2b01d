/** What a codec call returns. Errors are negative, and stay until `reset`. */
export const enum Status {
  DONE = 0,
  NEED_INPUT = 1,
  NEED_OUTPUT = 2,
  /** The input was closed in the middle of a stream. */
  TRUNCATED = -1,
  /** The stream does not start like this format. */
  BAD_SIGNATURE = -2,
  /** The stream has a later format version than this code reads. */
  BAD_VERSION = -3,
  /** A header field has an impossible value. */
  BAD_HEADER = -4,
  /** The stream needs larger tables than the decoder was built with. */
  TABLES_TOO_SMALL = -5,
  /** The bits are no code word, or name a dictionary entry that does not exist. */
  BAD_CODE = -6,
  /** A run, match or line does not fit where it stands. */
  BAD_LENGTH = -7,
  BAD_CHECKSUM = -8,
  /** The encoder was given a symbol or value that it cannot represent. */
  BAD_VALUE = -9,
  /** The stream was made with other settings, or another codebook, than the decoder's. */
  SETTINGS_MISMATCH = -10,
  /** The stream uses a feature of its standard that is not implemented. */
  UNSUPPORTED = -11,
  /** The output ring, or the packet, can never hold what one call must write. */
  OUTPUT_TOO_SMALL = -12,
  /** Data was pushed after `finish`. */
  FINISHED = -13,
  /** A log's quota, or the flash, is used up. */
  FULL = -14,
}

// A const enum leaves nothing in built code, so users get these.
export const DONE = 0;
export const NEED_INPUT = 1;
export const NEED_OUTPUT = 2;
export const TRUNCATED: number = Status.TRUNCATED;
export const BAD_SIGNATURE: number = Status.BAD_SIGNATURE;
export const BAD_VERSION: number = Status.BAD_VERSION;
export const BAD_HEADER: number = Status.BAD_HEADER;
export const TABLES_TOO_SMALL: number = Status.TABLES_TOO_SMALL;
export const BAD_CODE: number = Status.BAD_CODE;
export const BAD_LENGTH: number = Status.BAD_LENGTH;
export const BAD_CHECKSUM: number = Status.BAD_CHECKSUM;
export const BAD_VALUE: number = Status.BAD_VALUE;
export const SETTINGS_MISMATCH: number = Status.SETTINGS_MISMATCH;
export const UNSUPPORTED: number = Status.UNSUPPORTED;
export const OUTPUT_TOO_SMALL: number = Status.OUTPUT_TOO_SMALL;
export const FINISHED: number = Status.FINISHED;
export const FULL: number = Status.FULL;
