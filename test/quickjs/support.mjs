import { expect } from "vitest";
import { simulate } from "../../dist/esm/targets/quickjs/index.mjs";

export async function outputOf(program, options) {
  const report = await simulate({ program, ...options });
  expect(report.failures).toEqual([]);
  return report.output;
}

export const failuresOf = async (program, options) =>
  (await simulate({ program, ...options })).failures;

export const textOf = (bytes) => bytes && Buffer.from(bytes).toString("latin1");
