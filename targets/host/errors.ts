import { Status } from "../../src/core/status";

/** The input is damaged, unsupported or past a limit. The command line exits 1. */
export class DataError extends Error {
  override readonly name = "DataError";

  /** `status` is the codec's error code, where a codec found the fault. */
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

/** An option or argument is wrong. The command line exits 2. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

const MESSAGES: Record<Status, string> = {
  [Status.DONE]: "done",
  [Status.NEED_INPUT]: "more input is needed",
  [Status.NEED_OUTPUT]: "more room for output is needed",
  [Status.TRUNCATED]: "the data is cut short",
  [Status.BAD_SIGNATURE]: "the data is not in this format (wrong signature)",
  [Status.BAD_VERSION]: "the data has a format version that this release does not know",
  [Status.BAD_HEADER]: "the header holds an impossible value",
  [Status.TABLES_TOO_SMALL]: "the data needs larger tables than this decoder has",
  [Status.BAD_CODE]: "the data is damaged (invalid code)",
  [Status.BAD_LENGTH]: "the data is damaged (a run, line or payload has the wrong length)",
  [Status.BAD_CHECKSUM]: "the checksum does not match: the data is damaged or cut short",
  [Status.BAD_VALUE]: "the input holds a value that this codec cannot represent",
  [Status.SETTINGS_MISMATCH]: "the data was encoded with other settings or another codebook",
  [Status.UNSUPPORTED]: "the data uses a feature that is not supported",
  [Status.OUTPUT_TOO_SMALL]: "the output ring or packet is too small",
  [Status.FINISHED]: "the stream was already finished",
  [Status.FULL]: "the log is full",
};

/** Puts a codec's status code into words. */
export function statusMessage(status: number): string {
  return MESSAGES[status as Status] ?? `unknown status ${status}`;
}

/** Runs a device constructor, turning its complaint about an option into a `UsageError`. */
export function withOptions<T>(construct: () => T): T {
  try {
    return construct();
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}
