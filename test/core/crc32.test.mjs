import { crc32 } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CRC_START, updateCrc, updateRingCrc } from "../../src/core/crc32";
import { makeCrcTable, updateRingCrcByTable } from "../../src/core/crc32-table";
import { Ring } from "../../src/core/ring";

const finished = (crc) => ~crc >>> 0;

describe("the CRC-32", () => {
  it("is zlib's for every single byte", () => {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const ours = [...bytes].map((at) => finished(updateCrc(CRC_START, bytes, at, at + 1)));
    expect(ours).toEqual([...bytes].map((byte) => crc32(Uint8Array.of(byte))));
  });

  it("is zlib's for any bytes, cut anywhere", () => {
    fc.assert(
      fc.property(fc.uint8Array({ size: "medium" }), fc.nat(), (bytes, pick) => {
        const cut = pick % (bytes.length + 1);
        const crc = updateCrc(updateCrc(CRC_START, bytes, 0, cut), bytes, cut, bytes.length);
        expect(finished(crc)).toBe(crc32(bytes));
      }),
    );
  });

  it("follows a ring round its end, with the table or without", () => {
    const table = makeCrcTable();
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1 }), fc.nat(), fc.nat(), (bytes, start, length) => {
        const ring = new Ring(bytes.length);
        ring.write(bytes);
        const [from, count] = [start % ring.size, length % (ring.size + 1)];
        const expected = crc32(Buffer.concat([bytes, bytes]).subarray(from, from + count));
        expect(finished(updateRingCrc(CRC_START, ring, from, count))).toBe(expected);
        expect(finished(updateRingCrcByTable(table, CRC_START, ring, from, count))).toBe(expected);
      }),
    );
  });
});
