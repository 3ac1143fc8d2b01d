// Files as a release wrote them. They are never written again: a new format version adds a folder.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { decode, unpack, unpackPackets } from "../../dist/esm/targets/node/index.mjs";
import { storedLog } from "../../dist/esm/targets/quickjs/index.mjs";
import { decodeRows } from "../sensor/rows.mjs";
import { toHex } from "../support/data.mjs";
import { bitwring } from "../support/engines.mjs";

const FILES = new URL("files/", import.meta.url);

describe.each(readdirSync(FILES))("data stored in %s", (version) => {
  const read = (name) => readFileSync(new URL(`${version}/${name}`, FILES));
  const text = (name) => String(read(name));
  const open = {
    decode: ({ file, codebook }) =>
      decode(read(file), { settings: codebook && { codebook: text(codebook) } }),
    unpack: ({ file }) => Buffer.from(unpack(read(file))),
    pull({ file, pages }) {
      const storage = Object.fromEntries(pages.map((page) => [page, read(page)]));
      return Buffer.from(unpack(storedLog(storage, file)));
    },
    capture: ({ file, options }) => Buffer.from(unpackPackets(text(file), options)),
    receive({ file, options }) {
      const { rows } = decodeRows(read(file), new bitwring.SensorPacketDecoder(options));
      return Buffer.from(`${rows.join("\n")}\n`);
    },
  };

  it.each(JSON.parse(text("index.json")))("$file gives $gives", (entry) => {
    expect(toHex(open[entry.by](entry))).toBe(toHex(read(entry.gives)));
  });
});
