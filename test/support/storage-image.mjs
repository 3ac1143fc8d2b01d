// Espruino's Storage as bytes of flash: files one after another, each behind a 32-byte header.
const HEADER_BYTES = 32;
const PAGE_BYTES = 4096;

const roundUp = (count, unit) => Math.ceil(count / unit) * unit;

/** The start of a flash that holds `files`, in whole pages. A name that starts with \0 is erased. */
export function imageOf(files) {
  const entries = Object.entries(files).map(([name, content]) => {
    const bytes = Buffer.from(content, "latin1");
    const entry = Buffer.alloc(HEADER_BYTES + roundUp(bytes.length, 4), 255);
    entry.fill(0, 0, HEADER_BYTES).writeUInt32LE(bytes.length);
    entry.write(name, 4, "latin1");
    if (name[0] === "\0") entry.fill(0, 4, 8);
    bytes.copy(entry, HEADER_BYTES);
    return entry;
  });
  const used = Buffer.concat(entries);
  return Buffer.concat([used, Buffer.alloc(roundUp(used.length, PAGE_BYTES) - used.length, 255)]);
}

/** The files in a flash image that are not erased. */
export function filesIn(flash) {
  const image = Buffer.from(flash.buffer, flash.byteOffset, flash.length);
  const files = {};
  for (let at = 0; at + HEADER_BYTES <= image.length;) {
    const size = image.readUInt32LE(at) & 0xffffff;
    const start = at + HEADER_BYTES;
    if (size === 0 || start + size > image.length) break;
    const name = image.toString("latin1", at + 4, start).replace(/\0.*/s, "");
    if (name) files[name] = new Uint8Array(image.subarray(start, start + size));
    at = start + roundUp(size, 4);
  }
  return files;
}
