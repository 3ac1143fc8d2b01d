const EDGE_BYTES = [0, 1, 0x7f, 0x80, 0xfe, 0xff];

/** Returns a copy of one of `seeds` with a few random faults. Half of them fall in the header. */
export function mutate(seeds, random) {
  let bytes = [...seeds[random(seeds.length)]];
  for (let faults = 1 + random(4); faults > 0; faults--) {
    const at = random(random(2) ? bytes.length : Math.min(bytes.length, 200));
    const span = 1 + random(random(2) ? 4 : 64);
    const kind = random(8);
    if (kind < 2) bytes[at] ^= 1 << random(8);
    else if (kind === 2) bytes[at] = random(256);
    else if (kind === 3) bytes.fill(EDGE_BYTES[random(EDGE_BYTES.length)], at, at + span);
    else if (kind === 4) bytes.splice(at, span);
    else if (kind === 5) bytes.splice(at, 0, ...Array.from({ length: span }, () => random(256)));
    else if (kind === 6) bytes.length = random(bytes.length);
    else {
      const other = seeds[random(seeds.length)];
      bytes = [...bytes.slice(0, at), ...other.slice(random(other.length))];
    }
  }
  return Uint8Array.from(bytes);
}
