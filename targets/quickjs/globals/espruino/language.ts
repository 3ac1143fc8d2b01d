// Makes the standard built-ins Espruino's: it has some more, lacks many, and is laxer with others.

import type { Kit } from "../base/kit";

export function installLanguage(kit: Kit): void {
  const { keys, values, entries, assign } = Object;
  const { round, floor, min, max } = Math;
  const { toFixed } = Number.prototype;
  const { stringify } = JSON;
  const { isView } = ArrayBuffer;
  const { iterator } = Symbol;
  const typedArrays = Object.getPrototypeOf(Uint8Array);
  const { set } = typedArrays.prototype;
  const MOST_DECIMALS = 20;

  kit.define(Object, {
    keys: (object: object) => keys(object ?? {}),
    values: (object: object) => values(object ?? {}),
    entries: (object: object) => entries(object ?? {}),
    assign: (target: object, ...sources: object[]) => assign(target ?? {}, ...sources),
  });
  kit.define(Object.prototype, {
    clone(this: object) {
      return Array.isArray(this)
        ? this.slice()
        : assign(Object.create(Object.getPrototypeOf(this)), this);
    },
  });
  kit.define(Math, {
    round: (value: number) => (value < 0 ? -round(-value) : round(value)),
    clip: (value: number, least: number, most: number) => min(max(value, least), most),
    wrap: (value: number, limit: number) => value % limit,
    randInt: (range: number) => floor((range > 0 ? range : 2 ** 31) * Math.random()),
  });
  kit.define(Number.prototype, {
    toFixed(this: number, decimals: number) {
      return toFixed.call(this, min(max(decimals | 0, 0), MOST_DECIMALS));
    },
  });
  kit.define(JSON, {
    stringify: (value: unknown, replacer?: never, space?: string) =>
      stringify(
        value,
        replacer ?? ((_, each) => (isView(each) ? [].slice.call(each) : each)),
        space,
      ),
  });
  kit.define(typedArrays.prototype, {
    /** What does not fit is left out. */
    set(this: Uint8Array, source: number[], offset = 0) {
      const room = this.length - offset;
      const values = typeof source === "string" ? kit.toBytes(source) : source;
      if (room > 0) set.call(this, values.length > room ? values.slice(0, room) : values, offset);
    },
  });
  // `date + 1` is a number.
  delete (Date.prototype as Partial<Date>)[Symbol.toPrimitive];
  kit.define(ArrayBuffer.prototype, {
    get length() {
      return (this as unknown as ArrayBuffer).byteLength;
    },
  });
  kit.define(kit.globals, { ArrayBufferView: typedArrays });

  assign(kit.helpers, {
    /** `for…of` takes any object, and nothing at all. */
    values: (source: Record<symbol, unknown>) =>
      source?.[iterator] ? source : values(source ?? {}),
    index(array: unknown, index: unknown) {
      if ((index as number) >>> 0 === index || typeof index === "string" || !isView(array))
        return index;
      throw new Error(
        `Field or method "${index}" does not already exist, and can't create it on a typed array`,
      );
    },
  });
}

/** Comes last: the other parts take what they need of these first. */
export function removeBuiltIns(globals: string[], members: Record<string, string[]>): void {
  type Holder = Record<string, never>;
  const roots = { __proto__: globalThis, TypedArray: Object.getPrototypeOf(Uint8Array) };
  for (const [path, names] of Object.entries(members)) {
    const owner = path
      .split(".")
      .reduce((holder, name) => holder[name], roots as unknown as Holder);
    for (const name of names) delete owner[name];
  }
  for (const name of globals) delete (globalThis as unknown as Holder)[name];
}

/** A program can override a built-in member, and gets it back by deleting its own. */
export function protectBuiltIns({ globals }: Kit): void {
  for (const owner of [globals.Bangle, globals.E, globals.NRF, globals.Puck]) {
    if (!owner) continue;
    const members = Object.getOwnPropertyDescriptors(owner);
    for (const name of Object.keys(members)) delete (owner as Record<string, unknown>)[name];
    Object.setPrototypeOf(owner, Object.create(Object.prototype, members));
  }
}
