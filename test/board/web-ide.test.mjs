// The manual's steps for the Web IDE, run with the `espruino` package's own code.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { inScratchFolder, ROOT } from "../support/environment.mjs";
import { consoleOf, FIRMWARE, hasEspruinoPackage, runOn, withPort } from "./boards.mjs";

const PROGRAM = `var log = require("logger").open("ide", { channels: 2, quota: 4000 });
for (var n = 0; n < 40; n++) log.push([n, n * n]);
print("logged", n);\n`;

describe.each(FIRMWARE)("on %s, the Web IDE's upload logs", (_, isThere, start) => {
  it.skipIf(!isThere || !hasEspruinoPackage).each([
    ["to RAM", {}],
    ["to flash, pretokenised", { SAVE_ON_SEND: 1, PRETOKENISE: 2 }],
    ["to flash, with the module inside the program", { SAVE_ON_SEND: 1, isInProject: true }],
  ])("%s", (_, settings) =>
    inScratchFolder(async (folder) => {
      writeFileSync(join(folder, "app.js"), PROGRAM);
      const board = await start(folder);
      try {
        await withPort(board, (port) =>
          promisify(execFile)(
            process.execPath,
            [
              join(ROOT, "test/board/ide-upload.cjs"),
              port,
              JSON.stringify(settings),
              join(folder, "app.js"),
              join(ROOT, "dist/espruino/logger.js"),
            ],
            { timeout: 60_000 },
          ),
        );
        expect(await consoleOf(board)("n")).toBe(40);
        const { stdout } = await runOn(board, ["pull", "ide", "-o", "-"]);
        const rows = Array.from({ length: 40 }, (_, n) => `${n},${n * n}`);
        expect(stdout.trim().split("\n").slice(1)).toEqual(rows);
      } finally {
        await board.stop();
      }
    }),
  );
});
