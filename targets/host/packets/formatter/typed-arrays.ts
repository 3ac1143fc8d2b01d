// ES5.1 has no typed arrays. In a payload formatter the build puts these in their place: plain
// arrays of zeros, which convert what is stored only where the decoders rely on that.

function zeros(count: number): number[] {
  const array: number[] = [];
  while (array.length < count) array.push(0);
  return array;
}

function converting(count: number, convert: (value: number) => number): object {
  const array = {};
  zeros(count).forEach((stored, index) => {
    Object.defineProperty(array, index, {
      get: () => stored,
      set(value: number) {
        stored = convert(value);
      },
    });
  });
  return array;
}

/** A view of a buffer gets elements of its own: no decoder reads one view through another. */
export function plainArray(count: number, _offset?: number, viewCount?: number): number[] {
  return zeros(viewCount || count);
}

export function wrappingArray(count: number): object {
  return converting(count, (value) => value | 0);
}

export function clampingArray(count: number): object {
  return converting(count, (value) => Math.max(0, Math.min(255, value)));
}
