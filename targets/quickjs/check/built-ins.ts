// The standard built-ins that Espruino 2v29 lacks. Each was looked up in its reference.

export const MISSING_GLOBALS =
  "Map Set WeakMap WeakSet WeakRef FinalizationRegistry Symbol Proxy Reflect BigInt BigInt64Array BigUint64Array Float16Array SharedArrayBuffer Iterator RangeError EvalError URIError AggregateError encodeURI decodeURI escape unescape".split(
    " ",
  );

const table = (rows: Record<string, string>): Record<string, string[]> =>
  Object.fromEntries(Object.entries(rows).map(([owner, names]) => [owner, names.split(" ")]));

/** By the path of their owner. `TypedArray` stands for what all typed arrays share. */
export const MISSING_MEMBERS = table({
  Math: "imul clz32 log2 log10 log1p expm1 fround trunc hypot cbrt sinh cosh tanh asinh acosh atanh",
  Object: "freeze isFrozen seal isSealed preventExtensions isExtensible is hasOwn groupBy",
  Array: "from of",
  ArrayBuffer: "isView",
  Number:
    "isInteger isSafeInteger isFinite isNaN parseInt parseFloat EPSILON MAX_SAFE_INTEGER MIN_SAFE_INTEGER",
  String: "fromCodePoint raw",
  Promise: "race any allSettled withResolvers try",
  Date: "UTC",
  TypedArray: "from of",
  "Array.prototype":
    "flat flatMap at findLast findLastIndex lastIndexOf copyWithin reduceRight entries keys values toSorted toReversed toSpliced with",
  "TypedArray.prototype":
    "at findLast findLastIndex lastIndexOf copyWithin reduceRight entries keys values toSorted toReversed with",
  "ArrayBuffer.prototype": "transfer resize",
  "String.prototype":
    "at codePointAt matchAll search normalize localeCompare trimStart trimEnd trimLeft trimRight toLocaleLowerCase toLocaleUpperCase",
  "Number.prototype": "toPrecision toExponential toLocaleString",
  "Promise.prototype": "finally",
  "Date.prototype":
    "getYear toDateString toTimeString toLocaleString toLocaleDateString toLocaleTimeString setUTCFullYear setUTCMonth setUTCDate setUTCHours setUTCMinutes setUTCSeconds setUTCMilliseconds",
});

/** Methods whose names alone do not tell: another built-in has one, or programs often do. */
const AMBIGUOUS = "at entries keys values with lastIndexOf search normalize resize transfer";

export const MISSING_METHODS = new Set(
  Object.entries(MISSING_MEMBERS)
    .flatMap(([owner, names]) => (owner.endsWith(".prototype") ? names : []))
    .filter((name) => !AMBIGUOUS.split(" ").includes(name)),
);

export const TYPED_ARRAY = /^(Uint(8|8Clamped|16|24|32)|Int(8|16|32)|Float(32|64))Array$/;
