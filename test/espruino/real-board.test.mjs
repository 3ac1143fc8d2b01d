import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { engines } from "../support/engines.mjs";
import { inScratchFolder } from "../support/environment.mjs";
import { runCliBeside, withRunningBoard } from "./board.mjs";
import { loggerBlocks } from "./blocks.mjs";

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
