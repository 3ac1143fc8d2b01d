// `flash`, on the simulator's Storage.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { flashBoard } from "../../dist/esm/targets/node/board/flash/flash-board.mjs";
import { moduleText } from "../support/engines.mjs";
import { ROOT } from "../support/environment.mjs";
import { consoleOf, runOn, simulated } from "./boards.mjs";

const textOf = (letter, length) => `//${letter.repeat(length - 2)}`;
const contents = ({ device }) =>
  Object.fromEntries(
    Object.entries(device.storage).map(([name, bytes]) => [name, Buffer.from(bytes).toString()]),
  );
const statsOf = ({ device }) => device.evaluate('require("Storage").getStats()');
const namesOfCalls = (board) => board.calls().map(([name]) => name);

/** Returns what it said. */
async function flash(board, { modules = {}, text, name, evaluate = consoleOf(board), ...rest }) {
  const said = [];
  await flashBoard(evaluate, {
    modules: new Map(Object.entries(modules)),
    program: text && { path: "some/My Logger.js", text, name },
    say: (message) => said.push(message),
    showProgress() {},
    ...rest,
  });
  return said.join("\n");
}

it("writes only the files that have changed", async () => {
  const board = await simulated();
  const modules = { logger: textOf("m", 5000) };
  await flash(board, { modules, text: textOf("a", 401) });
  const before = statsOf(board);
  expect(await flash(board, { modules, text: textOf("a", 401) })).not.toContain("wrote");
  expect(statsOf(board)).toEqual(before);

  await flash(board, { modules, text: textOf("b", 401) });
  expect(contents(board)).toEqual({ ...modules, ".bootcde": textOf("b", 401) });
  expect(statsOf(board).trashBytes).toBe(32 + 404);
});

it("goes on from where a broken link left it, and leaves no erased space", async () => {
  const board = await simulated();
  const modules = { logger: textOf("m", 5000) };
  const evaluate = consoleOf(board);
  let questions = 0;
  const breaking = (code) => (++questions > 7 ? Promise.reject(new Error("lost")) : evaluate(code));
  await expect(flash(board, { modules, evaluate: breaking })).rejects.toThrow(/lost.*flash again/);
  await flash(board, { modules });
  expect(contents(board)).toEqual(modules);
  expect(statsOf(board).trashBytes).toBe(0);
});

it("is unharmed when each question runs twice", async () => {
  const board = await simulated("", { storage: { logger: textOf("o", 1000) } });
  const evaluate = consoleOf(board);
  const modules = { logger: textOf("m", 1000) };
  await flash(board, { modules, evaluate: (code) => evaluate(code).then(() => evaluate(code)) });
  expect(contents(board)).toEqual(modules);
  expect(statsOf(board).trashCount).toBe(1);
});

describe("on a Storage that is nearly full", () => {
  const storage = { a: textOf("a", 9000), b: textOf("b", 9000), other: textOf("o", 20_000) };
  const modules = { a: textOf("c", 9000), b: textOf("d", 9000) };

  it("causes one compaction for several files", async () => {
    const board = await simulated("", { storage });
    expect(await flash(board, { modules })).toContain("must compact");
    expect(contents(board)).toEqual({ ...storage, ...modules });
    expect(board.device.report().flash.compactions).toBe(1);
  });

  it("changes nothing if the files cannot fit", async () => {
    const board = await simulated("", { storage });
    const tooMuch = flash(board, { modules, text: textOf("p", 3000), setClock: true });
    await expect(tooMuch).rejects.toThrow(/room for \d+ bytes.*nothing was changed/);
    expect([contents(board), board.calls()]).toEqual([storage, []]);
  });

  it("changes nothing on a watch whose battery is too low to compact", async () => {
    const board = await simulated('process.env.BOARD = "BANGLEJS";', {
      storage,
      battery: 5,
    });
    await expect(flash(board, { modules })).rejects.toThrow("charge the watch");
    expect(contents(board)).toEqual(storage);
  });
});

describe("beside a running program", () => {
  const RUNNING = `Cached.push("logger");
    E.on("kill", function () { Calls.push(["kill saw", require("Storage").read("logger")]); });`;
  const storage = { logger: "//old", other: "//old" };

  it("lets it end before its module is replaced, and then starts it again", async () => {
    const board = await simulated(RUNNING, { storage });
    expect(await flash(board, { modules: { logger: "//new" } })).toContain("restarted");
    expect(board.calls()).toContainEqual(["kill saw", "//old"]);
    expect([namesOfCalls(board)[0], namesOfCalls(board).at(-1)]).toEqual(["reset", "load"]);
  });

  it("leaves it alone if it uses nothing that is replaced", async () => {
    const board = await simulated(RUNNING, { storage });
    await flash(board, { modules: { logger: "//old", other: "//new" } });
    expect(board.calls()).toEqual([]);
  });
});

describe("the logger's copy with only the native writer", () => {
  const modules = { logger: moduleText("logger") };
  const smaller = readFileSync(join(ROOT, "dist/espruino-arm/logger.js"), "utf8");
  const NATIVE = "E.nativeCall = function () {};";

  it.each([
    ["a Puck.js", NATIVE, "puck", "//", smaller],
    ["a program that names the option", NATIVE, "puck", "//native: false", modules.logger],
    ["a board without native code", "", "puck", "//", modules.logger],
    ["a board with much Storage", NATIVE, "bangle2", "//", modules.logger],
  ])("is or is not chosen for %s", async (_, setUp, profile, text, expected) => {
    const board = await simulated(setUp, { board: profile });
    await flash(board, { modules, text });
    expect(contents(board).logger === expected).toBe(true);
  });
});

describe("on a Bangle.js", () => {
  const bangle = (storage) => simulated("", { board: "bangle2", storage });

  it("makes the program an app, and keeps the start-up code", async () => {
    const board = await bangle({ ".bootcde": "//clock" });
    await flash(board, { text: "//one" });
    expect(await flash(board, { text: "//two", start: true })).toContain("the app mylogger.app.js");
    const files = contents(board);
    expect(files).toMatchObject({ ".bootcde": "//clock", "mylogger.app.js": "//two" });
    expect(JSON.parse(files["mylogger.info"])).toMatchObject({ src: "mylogger.app.js" });
    expect(board.calls()).toEqual([["load", "mylogger.app.js"]]);
  });

  it("replaces another app, or the start-up code, only when it is named", async () => {
    const storage = { ".bootcde": "//clock", "mylogger.info": "{}", "mylogger.app.js": "//theirs" };
    const board = await bangle(storage);
    await expect(flash(board, { text: "//ours" })).rejects.toThrow("another app named mylogger");
    expect(contents(board)).toEqual(storage);
    await flash(board, { text: "//ours", name: ".bootcde" });
    expect(contents(board)[".bootcde"]).toBe("//ours");
  });
});

it("sets the clock, unless told not to", async () => {
  const board = await simulated();
  await runOn(board, ["flash", "-m", "zigzag", "--no-clock"]);
  expect([Object.keys(contents(board)), board.calls()]).toEqual([["zigzag"], []]);
  const before = Date.now();
  await runOn(board, ["flash", "-m", "zigzag"]);
  const [[name, seconds]] = board.calls();
  expect(name).toBe("setTime");
  expect(seconds * 1000).toSatisfy((time) => time >= before && time <= Date.now());
});

it("refuses a module that does not exist, before it connects", async () => {
  const untouched = { type: () => expect.unreachable() };
  expect(await runOn(untouched, ["flash", "-m", "loger"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no module "loger".*logger/),
  });
});
