// The link to a board: its console over a bad line, a serial port on a pseudo-terminal, and
// Bluetooth on a mock of the `espruino` package.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, it, vi } from "vitest";
import { BoardConsole } from "../../dist/esm/targets/node/board/link/console.mjs";
import { hasBangleEmulator } from "../support/bangle-emulator.mjs";
import { moduleText } from "../support/engines.mjs";
import { hasTools, inScratchFolder } from "../support/environment.mjs";
import {
  consoleOf,
  hasEspruinoPackage,
  runCliBeside,
  runOn,
  simulated,
  watch,
  withPort,
} from "./boards.mjs";

/** Puts `change` on what goes to the board, and `changeBack` on what comes from it. */
function through(board, change, changeBack = (text) => text) {
  const line = { type: (text) => board.type(change(text)) };
  board.onOutput = (text) => line.onOutput(changeBack(text));
  return line;
}

/** Applies `change` to the first text only. */
function atFirst(change) {
  let count = 0;
  return (text) => (count++ ? text : change(text));
}

const without = (text, at) => text.slice(0, at) + text.slice(at + 1);

/** Lets the console's waits pass at once. */
async function hurried(promise) {
  const outcome = Promise.allSettled([promise]);
  await vi.runAllTimersAsync();
  await outcome;
  return promise;
}

describe.each([
  ["the simulator", true, () => simulated()],
  ["a Bangle.js", hasBangleEmulator, () => watch({ model: 1 }, 0)],
])("the console of %s", (_, isThere, start) => {
  afterEach(() => vi.useRealTimers());

  it.skipIf(!isThere)("is cleared of a half-typed line, and reports what it throws", async () => {
    const board = await start();
    const evaluate = consoleOf(board);
    board.type("if (x) { foo(");
    expect(await evaluate("6*7")).toBe(42);
    await expect(evaluate("missing()")).rejects.toThrow(/the board says: ReferenceError.*missing/);
  });

  it.skipIf(!isThere)("may put XON and XOFF inside an answer", async () => {
    const line = through(await start(), String, (text) => [...text].join("\x13\x11"));
    expect(await consoleOf(line)("[1,'two']")).toEqual([1, "two"]);
  });

  it.skipIf(!isThere)("runs no damaged question, whichever byte is lost", async () => {
    const board = await start();
    await consoleOf(board)("void (Seen=[])");
    vi.useFakeTimers();
    let length = Infinity;
    for (let at = 0; at < length; at++) {
      const lose = atFirst((text) => ((length = text.length), without(text, at)));
      const evaluate = consoleOf(through(board, lose));
      expect(await hurried(evaluate("Seen.indexOf(1234)<0&&Seen.push(1234),56789"))).toBe(56789);
    }
    expect(await consoleOf(board)("Seen")).toEqual([1234]);
  });

  it.skipIf(!isThere)("is asked again, whichever byte of its answer is lost", async () => {
    const board = await start();
    vi.useFakeTimers();
    for (let at = 0; at < 45; at++) {
      const line = through(
        board,
        String,
        atFirst((text) => without(text, at)),
      );
      expect(await hurried(consoleOf(line)("56789"))).toBe(56789);
    }
  });
});

describe("the console", () => {
  afterEach(() => vi.useRealTimers());

  it("waits for a busy board, and neither interrupts it nor asks twice", async () => {
    const board = await simulated("var count = 0;");
    vi.useFakeTimers();
    let typed = "";
    const busy = { type: (text) => ((typed += text), setTimeout(() => board.type(text), 20_000)) };
    board.onOutput = (text) => busy.onOutput(text);
    expect(await hurried(consoleOf(busy)("++count"))).toBe(1);
    expect(board.device.evaluate("count")).toBe(1);
    expect(typed).not.toContain("\x03");
  });

  it("sends nothing between XOFF and XON", async () => {
    const board = await simulated();
    const wired = new BoardConsole("test");
    let writes = 0;
    board.onOutput = wired.onText;
    const write = async (text) => (++writes === 2 && wired.onText("\x13"), board.type(text));
    wired.attach({ writeLength: 20, write });
    const answer = wired.evaluate("6*7");
    await sleep(50);
    expect(writes).toBe(2);
    wired.onText("\x11");
    expect(await answer).toBe(42);
  });

  it.each([
    ["is silent", () => "", "does not answer"],
    [
      "garbles every answer",
      (text) => text.replace("42", "43"),
      "damaged a question or its answer",
    ],
    ["has a password", () => "\r\n  Invalid password\r\npassword>", "locked with a password"],
  ])("gives up on a board that %s", async (_, changeBack, message) => {
    const line = through(await simulated(), String, changeBack);
    vi.useFakeTimers();
    await expect(hurried(consoleOf(line)("[42]"))).rejects.toThrow(message);
  });
});

describe("TCP", () => {
  it("says when the connection is lost, or refused", async () => {
    const rude = { type: (_, socket) => socket.end() };
    expect(await runOn(rude, ["flash", "-m", "logger"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^bitwring: tcp:.*: the connection was lost\n$/),
    });
    const closed = await withPort(rude, (port) => port);
    expect(await runCliBeside(["pull", "--list", "-p", closed])).toMatchObject({
      status: 2,
      stderr: `bitwring: cannot connect to ${closed}: connection refused\n`,
    });
  });
});

/** Installs the mock in `folder`. It notes in the file "started" that it was loaded. */
function installMockPackage(folder) {
  mkdirSync(join(folder, "node_modules/espruino"), { recursive: true });
  cpSync(
    new URL("mock-espruino.cjs", import.meta.url),
    join(folder, "node_modules/espruino/index.js"),
  );
}

const PSEUDO_TERMINAL = `
import os, select, sys, tty
ours, theirs = os.openpty()
tty.setraw(theirs)
print(os.ttyname(theirs), file=sys.stderr, flush=True)
while True:
    for source in select.select([0, ours], [], [])[0]:
        os.write(ours if source == 0 else 1, os.read(source, 4096) or sys.exit())`;

describe.skipIf(!hasTools("python3"))("a serial port", () => {
  it("may be named by a link, and starts no Bluetooth driver", () =>
    inScratchFolder(async (folder) => {
      installMockPackage(folder);
      const board = await simulated();
      const cable = spawn("python3", ["-c", PSEUDO_TERMINAL]);
      try {
        cable.stdout.setEncoding("latin1").on("data", board.type);
        board.onOutput = (text) => cable.stdin.write(text, "latin1");
        const link = join(folder, "usb-Espruino_Pico-if00");
        symlinkSync(String(await once(cable.stderr, "data")).trim(), link);
        const { status, stderr } = await runCliBeside(
          ["flash", "-m", "zigzag", "-p", link],
          folder,
        );
        expect([status, stderr]).toEqual([
          0,
          expect.stringMatching(/^bitwring: wrote zigzag.*\n$/),
        ]);
        expect(Buffer.from(board.device.storage.zigzag).toString()).toBe(moduleText("zigzag"));
        expect(existsSync(join(folder, "started"))).toBe(false);
      } finally {
        cable.kill();
      }
    }));

  it("that is not there is named in one line", () =>
    inScratchFolder(async (folder) => {
      const port = join(folder, "ttyACM0");
      expect(await runCliBeside(["pull", "--list", "-p", port])).toMatchObject({
        status: 2,
        stderr: `bitwring: cannot connect to ${port}: No such file or directory\n`,
      });
    }));
});

// The real package would be found before the mock, and would use the machine's own adapter.
describe.skipIf(hasEspruinoPackage)("Bluetooth", () => {
  const ADDRESS = "C3:5A:61:0E:7B:92";
  const overMock = (board, settings, args = ["flash", "-m", "zigzag"]) =>
    inScratchFolder((folder) =>
      withPort(board, (port) => {
        installMockPackage(folder);
        writeFileSync(join(folder, "mock.json"), JSON.stringify({ port, ...settings }));
        return runCliBeside([...args, "-p", ADDRESS], folder);
      }),
    );

  it("finds a board that is slow to show, beside a driver that throws", async () => {
    const board = await simulated();
    expect(await overMock(board, { address: ADDRESS.toLowerCase(), showsAfter: 4000 })).toEqual({
      status: 0,
      stdout: "",
      stderr: expect.stringMatching(/^bitwring: wrote zigzag.*\n$/),
    });
    expect(Buffer.from(board.device.storage.zigzag).toString()).toBe(moduleText("zigzag"));
  });

  it("prints a list, and nothing that the drivers say", async () => {
    const board = await simulated("", { storage: { "a.0": Uint8Array.of(255, 0xb7, 1) } });
    const { stdout } = await overMock(board, { address: ADDRESS, showsAfter: 0 }, [
      "pull",
      "--list",
    ]);
    expect(stdout).toBe("log  bytes  parts\na    3      1\n");
  });

  it("says in one line that there is no adapter", async () => {
    expect(await overMock({}, { hasNoAdapter: true })).toEqual({
      status: 2,
      stdout: "",
      stderr: `bitwring: cannot connect to ${ADDRESS}: no Bluetooth adapter can be used (no system bus)\n`,
    });
  });

  it("says which package is missing", async () => {
    expect(await runCliBeside(["pull", "--list", "-p", ADDRESS])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("npm install espruino"),
    });
  });
});
