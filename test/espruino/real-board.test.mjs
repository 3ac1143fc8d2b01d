import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { unpack } from "../../dist/esm/targets/node/index.mjs";
import { engines } from "../support/engines.mjs";
import { inScratchFolder } from "../support/environment.mjs";
import { runCliBeside, withRunningBoard } from "./board.mjs";
import { loggerBlocks, storing } from "./blocks.mjs";

function hasPackage() {
  try {
    return Boolean(createRequire(import.meta.url).resolve("espruino"));
  } catch {
    return false;
  }
}

/** Runs the command line against a port of our own, which hangs up on whoever sends to it. */
async function againstRudePort(args) {
  let connections = 0;
  const server = createServer((socket) => {
    connections++;
    socket.once("data", () => socket.end()).on("error", () => {});
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const port = `tcp://127.0.0.1:${server.address().port}`;
  const { status, stderr } = await runCliBeside([...args, "-p", port]);
  server.close();
  return [status, stderr, connections];
}

it.skipIf(hasPackage())("says which package is missing", async () => {
  expect(await againstRudePort(["flash", "-m", "logger"])).toEqual([
    2,
    expect.stringContaining("npm install espruino"),
    0,
  ]);
});

it("refuses a module that does not exist, before it connects", async () => {
  expect(await againstRudePort(["flash", "-m", "loger"])).toEqual([
    2,
    expect.stringMatching(/no module "loger".*logger/),
    0,
  ]);
});

it.skipIf(!hasPackage())("says when the connection is lost", async () => {
  expect(await againstRudePort(["flash", "-m", "logger"])).toEqual([
    1,
    expect.stringContaining("connection was lost"),
    1,
  ]);
});

describe.skipIf(!engines.espruino.available)("on the real interpreter", () => {
  it("a logger of three channels takes at most 400 blocks, and no more later", () => {
    const { blocks, growth } = loggerBlocks(3000);
    expect(blocks).toBeLessThanOrEqual(400);
    expect(growth).toBe(0);
  });

  it.each([
    ["logger", {}],
    ["logger-lossy", { maxError: [0, 1] }],
    ["logger-best", { level: "best" }],
  ])("%s appends after a power cut, with any names, and is read back in pieces", (module, more) =>
    inScratchFolder((folder) => {
      const run = (script) => engines.espruino.run(script, folder);
      const options = JSON.stringify({
        channels: 2,
        names: ["温度", "a😀"],
        quota: 4000,
        flushAfter: 0,
        ...more,
      });
      const logging = (from, end) => `var log = require("${module}").open("log", ${options});
        for (var n = ${from}; n < ${from} + 300; n++) log.push([n, 3 * ((n * n) % 9973)]); ${end}`;
      run(storing(module) + storing("log-files"));
      // Without its listener, the logger gets no last word when the interpreter exits.
      run(logging(0, 'log.flush(); log.push([-1, 0]); E.removeAllListeners("kill");'));
      run(logging(300, "log.close();"));
      const pieces = run(`var next = require("log-files").read("log"), piece;
        while ((piece = next())) print(btoa(piece));`);
      const lines = unpack(
        Buffer.concat(pieces.map((piece) => Buffer.from(piece, "base64"))),
      ).split("\n");
      expect(lines[0]).toMatch(/^温度,a/);
      expect(lines.slice(1, -1)).toEqual(
        Array.from({ length: 600 }, (_, n) => `${n},${3 * ((n * n) % 9973)}`),
      );
    }),
  );

  it.skipIf(!hasPackage())("flash, log, restart, log and pull give back every row", () =>
    inScratchFolder(async (folder) => {
      const name = 'a");reset(//';
      writeFileSync(
        join(folder, "app.js"),
        `
        var storage = require("Storage"), boot = +(storage.read("boots") || 0);
        storage.write("boots", "" + (boot + 1));
        var log = require("logger").open(${JSON.stringify(name)}, { channels: 2, names: ["n", "°C"], quota: 8000 });
        for (var n = 600 * boot; n < 600 * boot + 600; n++) log.push([n, (n * n) % 9973]);
        if (!boot) log.flush();`,
      );
      await withRunningBoard(folder, async (port) => {
        expect(
          await runCliBeside(["flash", "app.js", "-p", port, "--start"], folder),
        ).toMatchObject({ status: 0 });
        await setTimeout(3000);
      });
      await withRunningBoard(folder, async (port) => {
        await setTimeout(3000);
        const pulled = await runCliBeside(["pull", name, "-p", port, "-o", "-"], folder);
        const rows = Array.from({ length: 1200 }, (_, n) => `${n},${(n * n) % 9973}\n`);
        expect(pulled).toEqual({ status: 0, stderr: "", stdout: `n,°C\n${rows.join("")}` });
        expect(await runCliBeside(["pull", "none", "-p", port, "-o", "-"], folder)).toMatchObject({
          status: 1,
          stderr: expect.stringContaining("no log named"),
        });
      });
    }),
  );
});
