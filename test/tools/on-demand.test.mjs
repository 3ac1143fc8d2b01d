import { expect, it } from "vitest";
import { onDemand } from "../../tools/build/on-demand.mjs";
import { minifyForDevice } from "../../tools/minify-device.mjs";
import { link } from "../../tools/steps/link.mjs";

/** A module of `files`, whose entry is "main", with "rare" made on demand. */
async function moduleOf(files) {
  const inMemory = { name: "files", resolveId: (id) => id, load: (id) => files[id] };
  const [code] = Object.values(
    await link({ input: "main", plugins: [onDemand(/^rare$/), inMemory] }, [
      { format: "cjs", strict: false },
    ]),
  );
  return minifyForDevice(`(function(exports){${code}})(exports);`, { goal: "blocks" });
}

function exportsOf(text) {
  const exports = {};
  new Function("exports", text)(exports);
  return exports;
}

const definedAtTop = (text) => text.match(/^function |\}function /g)?.length ?? 0;

const FILES = {
  helper:
    "export var BASE = -10; export function scale(value) { for (var i = 0; i < 3; i++) value *= 2; return value + BASE; }",
  rare: 'import { scale } from "helper"; export function work(a, b) { return scale(a) - scale(b) * 2; }',
};

it("keeps what a file means, and leaves nothing of it defined if it has one call", async () => {
  const text = await moduleOf({
    ...FILES,
    main: 'import { work } from "rare"; export function run(scale, BASE) { return work(scale, BASE); }',
  });
  expect(exportsOf(text).run(5, 2)).toBe(18);
  expect(text).toMatch(/^var \w+=exports;\w+\.run=function/);
});

it("leaves just its one function defined if a closure calls it", async () => {
  const text = await moduleOf({
    ...FILES,
    main: 'import { work } from "rare"; export function run(a) { return function (b) { return work(a, b); }; }',
  });
  expect(exportsOf(text).run(5)(2)).toBe(18);
  expect(text).toMatch(/^function /);
  expect(definedAtTop(text)).toBe(1);
});

it.each([
  ["var count = 0; export function work() { return ++count; }", "cannot keep the variable count"],
  [
    "var count = 0; export function work() { return count += 2; }",
    "cannot keep the variable count",
  ],
  [
    "var seen = []; export function work() { return seen.push(1); }",
    "cannot keep the variable seen",
  ],
  ["export function work() {} export function more() {}", "must export just one function"],
])("refuses %s", async (rare, words) => {
  await expect(moduleOf({ rare, main: 'export { work } from "rare";' })).rejects.toThrow(words);
});
