// Boards for `flash` and `pull`: each has a console, which is served on a loopback port.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { BoardConsole } from "../../dist/esm/targets/node/board/link/console.mjs";
import { findPackage } from "../../dist/esm/targets/node/board/link/link.mjs";
import { createDevice } from "../../dist/esm/targets/quickjs/index.mjs";
import { bootBangle, hasBangleEmulator } from "../support/bangle-emulator.mjs";
import { CLI } from "../support/environment.mjs";

export const hasEspruinoPackage = Boolean(findPackage("espruino"));

/** The Linux build or the stand-in for a Puck.js. Its flash is a file in `folder`. */
function interpreter(folder, command, ...args) {
  let child;
  const board = {
    type: (text) => child.stdin.write(text, "latin1"),
    pass: sleep,
    async stop() {
      child.kill("SIGKILL");
      await once(child, "exit");
    },
    async cutPower() {
      if (child) await board.stop();
      child = spawn(command, args, { cwd: folder });
      child.stdout.setEncoding("latin1").on("data", (text) => board.onOutput?.(text));
      await once(child.stdout, "data");
      return board;
    },
  };
  return board.cutPower();
}

/** Some time passes with each line that is typed, so that a program runs on during a command. */
export async function watch(options, millisecondsALine = 20) {
  const bangle = await bootBangle(options);
  const board = {
    bangle,
    type(text) {
      bangle.type(text);
      if (text.endsWith("\n")) bangle.advance(millisecondsALine);
    },
    pass: (milliseconds) => bangle.advance(milliseconds),
    cutPower: () => bangle.restart(),
    stop() {},
  };
  bangle.onOutput = (text) => board.onOutput?.(text);
  return board;
}

/** For `describe.each`: the name, whether it is there, and how to start it. */
export const FIRMWARE = [
  ["the Linux build", process.env.ESPRUINO, (folder) => interpreter(folder, process.env.ESPRUINO)],
  [
    "the stand-in for a Puck.js",
    process.env.ESPRUINO_ARM,
    (folder) => interpreter(folder, "qemu-arm", process.env.ESPRUINO_ARM),
  ],
  ["a Bangle.js 1", hasBangleEmulator, () => watch({ model: 1 })],
  ["a Bangle.js 2", hasBangleEmulator, () => watch({ model: 2 })],
];

/** What the simulator lacks of a console. The calls are only noted, in `calls`. */
const CONSOLE_GLOBALS = `
  var Calls = [], Cached = [], Modules = { getCached: function () { return Cached; } };
  ["reset", "load", "setTime", "clearWatch"].forEach(function (name) {
    global[name] = function (value) { Calls.push([name, value]); };
  });`;

/** The simulator behind a console that edits its line as the firmware's does. */
export async function simulated(program = "", options = {}) {
  const device = await createDevice({ program: CONSOLE_GLOBALS + program, ...options });
  let line = "";
  const board = {
    device,
    calls: () => device.evaluate("Calls"),
    type(text) {
      const lines = (line + text).split("\n");
      line = lines.pop();
      for (const each of lines) {
        const printed = device.output.length;
        try {
          device.evaluate(each.split("\x1b[2H").at(-1).replace("\x10", ""));
        } catch (error) {
          board.onOutput(`Uncaught ${error.message}\r\n`);
        }
        for (const output of device.output.slice(printed)) board.onOutput(`${output}\r\n`);
      }
    },
  };
  return board;
}

/** Our own console, wired straight to a board. */
export function consoleOf(board) {
  const wired = new BoardConsole("test");
  board.onOutput = wired.onText;
  wired.attach({ writeLength: Infinity, write: async (text) => board.type(text) });
  return wired.evaluate;
}

/** Calls `work(port)` while a loopback port leads to the board. */
export async function withPort(board, work) {
  const server = createServer((socket) => {
    board.onOutput = (text) => socket.write(text, "latin1");
    socket
      .setNoDelay()
      .setEncoding("latin1")
      .on("error", () => {})
      .on("data", (text) => board.type(text, socket));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await work(`tcp://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
  }
}

/** Like `runCli`, but leaves this process free to serve the board. */
export async function runCliBeside(args, cwd, env) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, ...env } });
  const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const [[status], stdout, stderr] = await Promise.all([
    once(child, "exit"),
    textOf(child.stdout),
    textOf(child.stderr),
  ]);
  return { status, stdout, stderr };
}

export const runOn = (board, args, cwd) =>
  withPort(board, (port) => runCliBeside([...args, "-p", port], cwd));
