import { describe, expect, it } from "vitest";
import { simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { bootBangle, hasBangleEmulator } from "../support/bangle-emulator.mjs";
import { failuresOf, outputOf } from "./support.mjs";

const matching = (pattern) => [expect.stringMatching(pattern)];

/** The firmware throws for each. */
const REFUSED = [
  ["f(); function f() {}", "hoists nothing"],
  ["function a() { b(); } a(); function b() {}", "b is used above"],
  ["(function () { return f(); function f() {} })();", "hoists nothing"],
  ["a: for (var i = 0; i < 2; i++) continue a;", "labels"],
  ["switch (1) { default: case 1: }", "default before a case"],
  ["var bytes = new Uint8Array(2); print(bytes[-1]);", "negative index"],
  ...["imul", "clz32", "log2", "fround"].map((name) => [`Math.${name}(1, 2);`, `Math.${name}`]),
  ["new Uint8Array(4).copyWithin(0, 1);", "copyWithin"],
  ["Uint8Array.prototype.set.call(new Uint8Array(1), [1]);", "prototype.set"],
  ["var [a, b] = [1, 2];", "destructuring"],
  ["var { a } = { a: 1 };", "destructuring"],
  ["Math.max(...[1, 2]);", "spread"],
  ["function f(a = 1) {}", "default parameters"],
  ["async function f() {}", "async"],
  ["new Map();", "no Map"],
  ["[[1]].flat();", "flat"],
  ["var a = {}; a?.b;", "optional chaining"],
  ["2 ** 3;", "\\*\\* operator"],
  ["({ ['a']: 1 });", "computed keys"],
  ["var a = { do: 4 }; a.do / 2;", "regular expression"],
  ["var of = 1;", "named of"],
  ["Array.from([1]);", "Array.from"],
  ["(1.5).toPrecision(1);", "toPrecision"],
];

/** The firmware gives another result than the standard's for each. */
const DIFFERENT = [
  ["(function () { if (0) { var q; } q = 5; })(); typeof q", "writes a global"],
  ["var p = 1; function f() { p = 10; return 1; } p += f(); p", "right side changes p"],
  ["var bytes = new Uint8Array(1), x = (bytes[0] = 300); x", "what bytes\\[0\\] keeps"],
  ["51.5012345 === 515012345 / 1e7", "inexactly"],
  ["/ab?c/.test('ac')", "regular expressions"],
  ["var f = []; for (let i = 0; i < 2; i++) f.push(() => i); f[0]()", "share i"],
];

/** These run there, though some are not standard, with this result. */
const ACCEPTED = [
  ["Math.round(-1.5)", -2],
  ["(function () { function a() { return b(); } function b() { return 1; } return a(); })()", 1],
  ["(function () { var r = typeof f; function f() {} return r; })()", "undefined"],
  ["(function () { let a = 1; let a = 2; return a; })()", 2],
  ["(function () { var n = 0; for (var x of { a: 2, b: 3 }) n += x; return n; })()", 5],
  ["(function () { 'use strict'; loose = 3; return loose; })()", 3],
  ["((a) => arguments.length + a)(1, 2)", 3],
  ["((a) => { a = new Uint8Array(1); a = [7]; var i = -1; return a[i] || a[0]; })()", 7],
  ["Uint8Array([1, 2]).length", 2],
  ["typeof Map === 'undefined' ? 0 : new Map()", 0],
  ["(Math.log2 = function () { return 7; }, Math.log2(1))", 7],
  ["new (class { f() { return `${null ?? 4}`; } })().f()", "4"],
];

describe("code that Espruino refuses or runs differently", () => {
  it.each([...REFUSED, ...DIFFERENT])("fails before the run: %s", async (code, cause) => {
    const program = `print("ran");\n${code}`;
    const { failures, output } = await simulate({ program, programName: "app.js" });
    expect([failures[0], output]).toEqual([...matching(`^app.js:2: .*${cause}`), []]);
  });

  it.each(ACCEPTED)("is not seen in %s", async (code, value) => {
    expect(await outputOf(`print(${code});`)).toEqual([`${value}`]);
  });

  it.skipIf(!hasBangleEmulator)("is what the firmware does", async () => {
    const watch = await bootBangle();
    const fresh = (code) => (watch.restart(), watch.evaluate(code));
    for (const [code] of REFUSED) expect(() => fresh(code), code).toThrow("the watch threw");
    for (const [code] of DIFFERENT) expect(fresh(code), code).not.toEqual((0, eval)(code));
    for (const [code, value] of ACCEPTED) expect(fresh(code), code).toEqual(value);
  });

  it.each([
    ["var bytes = new Uint8Array(2), i = 0;\nprint(bytes[i - 1]);", '"-1" does not already exist'],
    ["function a(x) {\nif (x) b(); }\na(1); function b() {}", "'b' is not defined"],
    ["var list = [1];\nlist['at'](0);", "not a function"],
  ])("fails in the run where only that shows it: %s", async (program, cause) => {
    expect(await failuresOf(program)).toEqual(matching(`${cause}.* at program.js:2$`));
  });

  it("is found in modules and evaluated files too", async () => {
    const bad = "\nvar [a] = [1];";
    expect(await failuresOf('require("m");', { modules: { m: bad } })).toEqual(matching("^m:2: "));
    expect(
      await failuresOf('eval(require("Storage").read("e"));', { storage: { e: bad } }),
    ).toEqual(matching("^e:2: "));
  });

  it("runs on a standard device, or with warnings if lenient", async () => {
    const program = "var [a] = [1]; print(a);";
    expect(await outputOf(program, { board: "fax" })).toEqual(["1"]);
    expect(await simulate({ program, lenient: true })).toMatchObject({
      ok: true,
      output: ["1"],
      warnings: matching("destructuring"),
    });
  });

  it("is a warning where it may be harmless", async () => {
    const program = "(function (a) { if (a) { var q = 1; } else q = 2; })();";
    expect(await simulate({ program })).toMatchObject({ ok: true, warnings: matching("a global") });
  });
});

describe("an error", () => {
  it.each([
    "Promise.resolve().then(function () {\n null.x; });",
    "new Promise(function () {\n null.x; }).then(print);",
    "Promise.all([new Promise(function () {\n null.x; })]);",
    "function onInit() {\n null.x; }",
    'E.on("init", function () {\n null.x; });',
    'var o = {}; o.on("a", function () {\n null.x; }); o.emit("a");',
  ])("fails the run in %s", async (program) => {
    expect(await failuresOf(program)).toEqual(matching("TypeError.* at program.js:2$"));
  });

  it("is found in a bare rejection, and in an async function", async () => {
    expect(await failuresOf('Promise.reject("no");')).toEqual(matching("rejection: no"));
    for (const program of [
      "(async function () { await 1; null.x; })();",
      "({ async f() { null.x; } }).f();",
      "(async () => (null.x))();",
    ])
      expect(await failuresOf(program, { board: "fax" })).toEqual(matching("TypeError"));
  });

  it("passes once it is caught", async () => {
    expect(await outputOf('Promise.reject("a").then(print).catch(print);')).toEqual(["a"]);
    const program =
      'async function f() { throw "b"; } (async () => { try { await f(); } catch (e) { print(e); } })();';
    expect(await outputOf(program, { board: "fax" })).toEqual(["b"]);
  });
});

describe("a call", () => {
  it.each([
    ["\ntry { Bangle.accelRd(1); } catch (e) {}", "^Bangle.accelRd at program.js:2 .* not model"],
    ['\nrequire("crypto").SHA1("a");', '^require\\("crypto"\\).SHA1 at program.js:2 .* not model'],
    ["\nnew OneWire(D1);", "^OneWire at program.js:2 .* not model"],
    ["\nE.nativeCall(1, 'int()', '');", "E.nativeCall .*not model"],
    [
      "\nprint(1, Bangle.setWarpDrive(String(1)));",
      "Bangle.setWarpDrive is not a function at program.js:2",
    ],
    [
      "\ng.clear().drawStrin('a').flip();",
      "g.clear\\(\\).drawStrin is not a function at program.js:2",
    ],
    ["\nPuck.light();", "'Puck' is not defined at program.js:2"],
    ["\nsetWatch(print, BTN2);", "'BTN2' is not defined"],
  ])("is named with its line in %s", async (program, failure) => {
    expect(await failuresOf(program, { board: "bangle2" })).toEqual(matching(failure));
  });
});

describe("a test that would assert nothing", () => {
  it.each([
    [{ fault: {} }, "fault"],
    [{ budget: {} }, "budget"],
    [{ faults: { powerCutAtBytes: 1 } }, "powerCutAtBytes"],
    [{ budgets: { heap: 1 } }, "heap"],
    [{ sensor: { rows: [], interval: 5 } }, "interval"],
    [{ board: { heapBytes: 9, flashBytes: 9, packetBytes: 9, ram: 1 } }, "ram"],
  ])("is refused for %j", async (options, name) => {
    await expect(simulate({ program: "", ...options })).rejects.toThrow(`no option "${name}"`);
  });

  it("is a warning for an app that reads the sensor once it is started by hand", async () => {
    const options = { board: "bangle2", sensor: { csv: "x\n1\n" } };
    const program = 'E.showMenu({ Start: () => Bangle.on("accel", print) });';
    expect(await simulate({ program, ...options })).toMatchObject({
      ok: true,
      warnings: matching("never read the sensor"),
    });
    expect(await failuresOf("E.showMenu({ Start: print });", options)).toEqual(
      matching("never read"),
    );
  });

  it("fails for a power cut that is never reached", async () => {
    const faults = { powerCutAtByte: [1, 500] };
    expect(await failuresOf('require("Storage").write("a", "abc");', { faults })).toEqual(
      matching("byte 500 was never reached"),
    );
  });

  it.each(["", 'Bangle.on("HRM", print);', 'Bangle.on("accel", print);'])(
    "fails for a sensor that is never read, by %j",
    async (program) => {
      const options = { board: "bangle2", sensor: { csv: "bpm\n70\n" } };
      expect(await failuresOf(program, options)).toEqual(matching("never read the sensor"));
    },
  );
});
