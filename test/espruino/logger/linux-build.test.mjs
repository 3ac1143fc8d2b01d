import { describe, expect, it } from "vitest";
import { unpack } from "../../../dist/esm/targets/node/index.mjs";
import { engines, moduleText } from "../../support/engines.mjs";
import { inScratchFolder } from "../../support/environment.mjs";

const storing = (name) =>
  `require("Storage").write("${name}", ${JSON.stringify(moduleText(name))});`;

describe.skipIf(!engines.espruino.available)("on the real interpreter", () => {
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
});
