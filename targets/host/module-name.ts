/** The Espruino module that holds a codec class: `LzwEncoder` is in `lzw-encoder`. The build's rule. */
export const moduleOf = (className: string): string =>
  className.replace(/(?<=[a-z\d])[A-Z]/g, "-$&").toLowerCase();
