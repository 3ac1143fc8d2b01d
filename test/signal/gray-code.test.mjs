import fc from "fast-check";
import { expect, it } from "vitest";
import { bitwring } from "../support/engines.mjs";

const { toGrayCode, fromGrayCode } = bitwring;

it("lists the three-bit Gray code", () => {
  const words = [0, 1, 2, 3, 4, 5, 6, 7].map((value) =>
    toGrayCode(value).toString(2).padStart(3, "0"),
  );
  expect(words.join(" ")).toBe("000 001 011 010 110 111 101 100");
});

it("changes one bit a step, and can be undone", () => {
  const property = fc.property(fc.nat(2 ** 31 - 2), (value) => {
    expect((toGrayCode(value) ^ toGrayCode(value + 1)).toString(2)).toMatch(/^10*$/);
    expect(fromGrayCode(toGrayCode(value))).toBe(value);
  });
  fc.assert(property);
});
