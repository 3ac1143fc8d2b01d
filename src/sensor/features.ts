// The build switches these off for the smaller Espruino modules, which then leave the code out.

export const WITH_MAX_ERROR: boolean = true;
export const WITH_BEST: boolean = true;
/** Espruino has a native CRC, and little use for a table. */
export const WITH_CRC_TABLE: boolean = true;
/** The flash logger never finishes a log, and does not show its encoder. */
export const WITH_WHOLE_API: boolean = true;
/** Off in the loggers that have only native code. */
export const WITH_SCRIPT_WRITER: boolean = true;
