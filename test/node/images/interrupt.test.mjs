import { spawn } from "node:child_process";
import { once } from "node:events";
import { watch } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { CLI } from "../../support/environment.mjs";
import { inFolder } from "./folder.mjs";

/** Signals a command a little after it has first touched the folder. Gives the signal that ended it. */
async function interrupt(cwd, line, signal, isDue = () => setTimeout(200, true)) {
  const child = spawn(process.execPath, [CLI, ...line.split(" ")], {
    cwd,
    env: { ...process.env, TMPDIR: cwd },
  });
  const watcher = watch(cwd, async (...event) => (await isDue(...event)) && child.kill(signal));
  const [, endedBy] = await once(child, "exit");
  watcher.close();
  return endedBy;
}

describe.skipIf(process.platform === "win32")("a signal", () => {
  // Each of these would run for minutes, or for ever.
  it.each([
    ["SIGINT", "encode -c g4 30-huge-pages.tif -o x.tif"],
    ["SIGTERM", "fax 30-huge-pages.tif -o x.pdf"],
    ["SIGINT", "decode 30-huge-pages.tif -o x%d.png"],
    ["SIGTERM", "encode -c lzw - -o x.Z"],
    ["SIGINT", "unpack - -o x.csv"],
    ["SIGKILL", "encode -c g4 30-huge-pages.tif -o x.tif"],
  ])("%s stops %s and leaves nothing", (signal, line) =>
    inFolder(async ({ cwd, added }) => {
      expect(await interrupt(cwd, line, signal)).toBe(signal);
      expect(added()).toEqual([]);
    }),
  );

  it("during the last copy leaves the old file as it was", () =>
    inFolder(async ({ cwd, read, write, added }) => {
      // The hidden name comes and goes once for the spool, and comes again for the copy.
      let renames = 0;
      const isCopying = (event) => event === "rename" && ++renames === 3;
      const line = "decode 30-huge-pages.tif --page 1 -o x.pgm";
      write("x.pgm", "old");
      expect(await interrupt(cwd, `${line} --force`, "SIGTERM", isCopying)).toBe("SIGTERM");
      expect([added(), String(read("x.pgm"))]).toEqual([["x.pgm"], "old"]);
    }));
});
