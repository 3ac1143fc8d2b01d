import { describe, expect, it } from "vitest";
import { boards, createDevice, simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { seededRandom } from "../../dist/esm/targets/quickjs/hardware/link.mjs";
import { FileSystem } from "../../dist/esm/targets/quickjs/storage/file-system.mjs";
import { FlashChip } from "../../dist/esm/targets/quickjs/storage/flash-chip.mjs";
import { hasArmBoard, runOnArm } from "../support/arm-board.mjs";
import { bootBangle, hasBangleEmulator } from "../support/bangle-emulator.mjs";
import { engines } from "../support/engines.mjs";
import { failuresOf, outputOf, textOf } from "./support.mjs";

describe("Storage", () => {
  const STEPS = [
    ['s.write("a", "hello")', "true"],
    ['s.read("a", 1, 3) + s.read("a", 3) + s.read("a", -1, 1)', "ellloh"],
    ['s.read("a", 9).length + typeof s.read("none")', "0undefined"],
    ['s.write("b", [1, 2], 0, 5) && codes("b")', "1,2,255,255,255"],
    ['s.write("b", new Uint8Array([255, 4]), 2, 5) && codes("b")', "1,2,255,4,255"],
    ['s.write("b", [3], 2, 5) && codes("b")', "1,2,3,4,255"],
    ['s.write("b", [4], 3, 5)', "File already written with different data"],
    ['s.write("b", [5, 6], 4, 5)', "Too much data for file size"],
    ['s.write("b", [7], 0, 5) && codes("b")', "7,255,255,255,255"],
    ['s.write("c", [1], 2, 5)', "Unable to find or create file"],
    ['s.write("c", "")', "Can't create zero length file"],
    ['s.write("c", "x", 0, 999999)', "Unable to find or create file"],
    ['s.writeJSON("j", { n: 1 }) && s.readJSON("j").n', "1"],
    ['(free = s.getFree(), s.write("d", "12345"), free - s.getFree())', "40"],
    ['(s.erase("a"), s.list().sort() + " " + s.list(/j/))', "b,d,j j"],
    [
      '(f = s.open("log", "w"), f.write("one\\n"), s.open("log", "a").write("two"), f = s.open("log", "r"), f.getLength() + f.readLine().trim() + f.read(9))',
      "7onetwo",
    ],
    ['(s.open("ff", "w").write("a\\xffb"), s.open("ff", "r").read(9))', "a"],
  ];
  const script = `var s = require("Storage"), free, f;
    function codes(name) { return [].join.call(new Uint8Array(s.readArrayBuffer(name))); }
    ${STEPS.map(([step]) => `try { print("" + (${step})); } catch (e) { print(e.message); }`).join("\n")}`;
  const expected = STEPS.map(([, result]) => result);

  it("keeps flash's rules", async () => expect(await outputOf(script)).toEqual(expected));

  it.skipIf(!engines.espruino.available)("keeps the same rules as the real interpreter", () => {
    expect(engines.espruino.run(script)).toEqual(expected);
  });
});

describe("compaction", () => {
  const littered = `var s = require("Storage");
    if (!s.read("a")) { s.write("a", "a", 0, 15000); s.write("b", "b", 0, 15000); s.write("c", "c"); s.erase("b"); }`;
  const create = 'try { s.write("d", "d", 0, 20000); } catch (e) { print(e.message); }';
  const smallWatch = { ...boards.bangle2, flashBytes: 40960 };

  it("frees erased space when a new file needs it, and wears the pages", async () => {
    const program = `${littered} print(s.getFree(), s.getStats().trashBytes); ${create} print(s.getFree());`;
    const { output, flash, storage } = await simulate({ program });
    expect(output).toEqual(["10860 15032", "5860"]);
    expect(flash).toMatchObject({
      compactions: 1,
      pageErases: 8,
      mostPageErases: 1,
      trashBytes: 0,
    });
    expect(textOf(storage.c)).toBe("c");
  });

  it.each([
    ["under 10% battery on a watch", "", { board: smallWatch, battery: 9 }],
    ["when RAM is short", "var kept = new Uint8Array(30000);", {}],
  ])("is refused %s", async (_, before, options) => {
    const { output, flash } = await simulate({ program: littered + before + create, ...options });
    expect(output.at(-1)).toBe("Unable to find or create file");
    expect(flash).toMatchObject({ compactions: 0, refusedCompactions: 1, trashBytes: 15032 });
  });

  it("loses files when it is cut", async () => {
    const before = (await simulate({ program: littered })).flash.steps;
    const program = `var s = require("Storage"); if (s.getFree() === 40960 && getTime() < 1) { ${littered} setTimeout(s.compact, 2000); } else print(s.list());`;
    const cutAt = (step) => simulate({ program, startTime: 0, faults: { powerCutAtStep: step } });
    expect((await cutAt(before)).output).toEqual(['["a","c"]']);
    expect(await cutAt(before + 1)).toMatchObject({ output: ["[]"], flash: { wipes: 1 } });
  });
});

it("counts words that are programmed twice", async () => {
  const program = 'for (var i = 0; i < 7; i++) require("Storage").write("f", "x", i, 8);';
  expect((await simulate({ program })).flash).toMatchObject({
    reprogrammedWords: 2,
    mostWordPrograms: 4,
  });
});

describe("mapped flash", () => {
  const ring = `var s = require("Storage"), flash = require("Flash"); s.write("ring", "x", 0, 12288);
    var address = E.getAddressOf(s.read("ring"), true);`;

  it("lets a program erase a page inside a file, and write it again", async () => {
    const program = `${ring} var page = flash.getPage(address + 4096), at = page.addr - address;
      s.write("ring", "old", at); flash.erasePage(page.addr); s.write("ring", "ne", at); flash.write("w", page.addr + 2);
      print(process.env.BOARD, address.toString(16), page.length, s.read("ring", at, 3), flash.read(1, address)[0]);`;
    expect(await outputOf(program)).toEqual(["PUCKJS 6c020 4096 new 120"]);
  });

  it("loses the files when a header's page is erased", async () => {
    expect(await outputOf(`${ring} flash.erasePage(address); print(s.list());`)).toEqual(["[]"]);
  });

  it("fails a write outside Storage, and has no address on a watch", async () => {
    expect(await failuresOf(`${ring} flash.erasePage(4096);`)).toEqual([
      expect.stringContaining("outside Storage"),
    ]);
    expect(await outputOf(`${ring} print(address);`, { board: "bangle2" })).toEqual(["0"]);
  });

  it("is read without taking heap", async () => {
    const program = 'var all = require("Storage").read("big"); print(all.length, all[29999]);';
    const { output, heap } = await simulate({ program, storage: { big: "x".repeat(30_000) } });
    expect([output, heap.peakBytes < 1000]).toEqual([["30000 x"], true]);
  });
});

describe.skipIf(!hasBangleEmulator)("beside the firmware of a Bangle.js 2", () => {
  it("gives the same results and the same space for random work", async () => {
    const watch = await bootBangle();
    const device = await createDevice({ program: "", board: "bangle2" });
    const random = seededRandom(7);
    const below = (limit) => Math.floor(random() * limit);
    const name = () => `"f${below(6)}"`;
    const kinds = [
      () => `s.write(${name()}, "abcde", 0, ${1 + below(3_000_000)})`,
      () => `s.write(${name()}, "xyz", ${below(9)})`,
      () => `s.write(${name()}, "x".repeat(${below(50)}))`,
      () => `s.erase(${name()})`,
      () => `s.read(${name()}, ${below(4)}, 2)`,
      () => `s.open(${name()}, "${"aaw"[below(3)]}").write("line\\n".repeat(${below(9000)}))`,
      () => `(f = s.open(${name()}, "r"), [f.readLine(), f.read(7), f.getLength()])`,
      () => `[s.list(), s.list(/[12]/, { sf: true }), s.list(undefined, { sf: false })]`,
    ];
    for (const each of [watch, device]) each.evaluate('s = require("Storage"); s.eraseAll()');
    for (let turn = 0; turn < 150; turn++) {
      const step = kinds[below(kinds.length)]();
      const code = `var result; try { result = ${step}; } catch (e) { result = e.message; } [result || 0, s.getStats()]`;
      const plain = (value) => JSON.stringify(value).replaceAll("null", "0");
      expect(plain(device.evaluate(code)), step).toBe(plain(watch.evaluate(code)));
    }
    expect(device.report().flash.compactions).toBeGreaterThan(1);
  });

  it("leaves the same bytes at each page erase of a compaction", async () => {
    const watch = await bootBangle();
    const files = new FileSystem(new FlashChip(watch.flash.length, 4096));
    watch.evaluate('s = require("Storage"); s.eraseAll()');
    [4064, 700, 5000, 33, 9000, 2000, 6000].forEach((size, index) => {
      watch.evaluate(`s.write("f${index}", "${index}".repeat(${size}))`);
      files.write(`f${index}`, Buffer.alloc(size, `${index}`));
    });
    for (const name of ["f2", "f4"]) {
      watch.evaluate(`s.erase("${name}")`);
      files.erase(name);
    }
    const [real, modelled] = [[], []];
    const noteReal = () => real.push(textOf(watch.flash.subarray(0, 32768)));
    const noteModelled = () => modelled.push(textOf(files.chip.read(0, 32768)));
    watch.onFlash = ({ kind }) => kind === "erase" && noteReal();
    files.chip.onOperation = ({ kind }) => kind === "page erase" && noteModelled();
    watch.evaluate("s.compact()");
    files.compact();
    noteReal();
    noteModelled();
    expect(modelled.length).toBe(7);
    expect(modelled.map((image, at) => image === real[at])).toEqual(real.map(() => true));
  });
});

describe.skipIf(!hasArmBoard)("beside the firmware with mapped flash", () => {
  const CAPACITY = 262_144;

  it("has the same files at the boot after a cut in a compaction", () => {
    const littered = () => {
      const files = new FileSystem(new FlashChip(CAPACITY, 4096));
      [4064, 5000, 33, 3000, 2000, 1500].forEach((size, index) =>
        files.write(`f${index}`, Buffer.alloc(size, `${index}`)),
      );
      files.erase("f1");
      return files;
    };
    const whole = littered();
    const cuts = [];
    whole.chip.onOperation = ({ firstStep, steps }) =>
      cuts.push(firstStep, firstStep + (steps >> 1));
    whole.compact();
    const outcomes = new Set();
    for (const step of new Set(cuts)) {
      const files = littered();
      files.chip.cutAtStep = step;
      expect(() => files.compact()).toThrow();
      const script = 'print(JSON.stringify(require("Storage").list()));';
      const { lines } = runOnArm(script, { flash: files.chip.read(0, CAPACITY) });
      const names = JSON.stringify(files.isValid ? files.list().map(({ name }) => name) : []);
      expect(names, `step ${step}`).toBe(lines.at(-1));
      outcomes.add(names);
    }
    expect([...outcomes]).toEqual(['["f0","f2","f3","f4","f5"]', "[]"]);
  });

  it("gives the same results for a ring of pages inside a file", async () => {
    const program = `var s = require("Storage"), flash = require("Flash");
      s.write("before", "b"); s.write("ring", "", 0, 12288); s.write("after", "a");
      var address = E.getAddressOf(s.read("ring"), true), page = flash.getPage(address + 4096), at = page.addr - address;
      for (var lap = 0; lap < 3; lap++) { flash.erasePage(page.addr); s.write("ring", "lap" + lap, at); }
      print(at, page.length, s.read("ring", at, 4), E.toString(flash.read(4, address - 28)), s.list().join(), s.getStats().trashBytes);`;
    expect(await outputOf(program)).toEqual(runOnArm(program).lines.slice(-1));
  });
});
