import { ESLint } from "eslint";
import { expect, it } from "vitest";
import { ROOT } from "../support/environment.mjs";

const eslint = new ESLint({ cwd: ROOT });

async function complaints(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ message }) => message);
}

it.each([
  ["src/core/a.ts", 'import "../signal/b";', "src/core may not import src/signal"],
  ["src/signal/a.ts", 'export * from "../entropy/golomb/b";', "may not import src/entropy"],
  ["src/sensor/fast/a.ts", 'import "../../image/b";', "may not import src/image"],
  ["src/image/a.ts", 'import "../index";', "may not import src:"],
  ["src/toy/a.ts", 'import "../../targets/host/b";', "may not import targets/host"],
  ["src/runs/a.ts", 'import "fflate";', "no dependencies"],
  ["targets/quickjs/a.ts", 'void import("../node/b");', "may not import targets/node"],
  ["targets/host/log/a.ts", 'export { b } from "../../web/b";', "may not import targets/web"],
  ["targets/host/a.ts", 'import "node:zlib";', "without Node"],
  ["targets/host/a.ts", 'import "zlib";', "without Node"],
  ["targets/web/a.ts", "Buffer.alloc(1);", "without Node"],
  ["targets/host/a.ts", "export let bytes: Buffer;", "without Node"],
])("refuses in %s: %s", async (file, code, cause) => {
  expect(await complaints(file, code)).toContainEqual(expect.stringContaining(cause));
});

it.each([
  ["src/sensor/fast/a.ts", 'import "../../core/b";'],
  ["src/toy/a.ts", 'import "../entropy/b";'],
  ["targets/web/a.ts", 'import "../../src/index";'],
  ["targets/node/a.ts", 'import "node:fs";\nimport "../host/b";'],
])("allows in %s: %s", async (file, code) => {
  expect(await complaints(file, code)).toEqual([]);
});
