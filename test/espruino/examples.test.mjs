import { readFileSync } from "node:fs";
import { join } from "node:path";
import pngjs from "pngjs";
import { expect, it } from "vitest";
import { unpack } from "../../dist/esm/targets/node/index.mjs";
import { simulate, storedLog } from "../../dist/esm/targets/quickjs/index.mjs";
import { corpusPath, hasCorpus, inScratchFolder, ROOT, runTool } from "../support/environment.mjs";
import { readChart } from "../support/pages.mjs";

const runExample = (name, options) =>
  simulate({
    program: readFileSync(join(ROOT, `targets/espruino/examples/${name}.js`), "utf8"),
    startTime: 0,
    ...options,
  });
const runScript = (path, ...args) =>
  String(Buffer.from(runTool(process.execPath, [join(ROOT, "targets", path), ...args])));

it("logs a Bangle.js's accelerometer", async () => {
  const sensor = { csv: "x,y,z\n0.0214,-0.5,1\n0.03,-0.25,0.998\n", intervalMs: 80 };
  const { storage } = await runExample("bangle-accelerometer", { board: "bangle2", sensor });
  expect(unpack(storedLog(storage, "accel"))).toBe(
    "time,x,y,z\n80,0.021,-0.500,1.000\n160,0.030,-0.250,0.998\n",
  );
});

it("logs a Puck.js's temperature", async () => {
  const { storage } = await runExample("puck-temperature", {
    sensor: { rows: [[20.25], [-1.5]], intervalMs: 60_000 },
  });
  expect(unpack(storedLog(storage, "temp"))).toBe("time,celsius\n60000,20.25\n120000,-1.50\n");
});

it("faxes a synthetic page over a noisy line", () =>
  inScratchFolder((folder) => {
    const report = runScript("quickjs/examples/fax-line.mjs", join(folder, "page.png"));
    expect(report).toMatch(
      /of 65536 bytes[^]*of 65536 bytes[^]*1(099|10[01]) of 1100 lines printed, [1-9]\d* concealed/,
    );
  }));

it.skipIf(!hasCorpus)("faxes a chart, and only the lines that were hit differ", () =>
  inScratchFolder((folder) => {
    const report = runScript(
      "quickjs/examples/fax-line.mjs",
      join(folder, "page.png"),
      corpusPath("bilevel/ccitt1.pbm"),
    );
    const { width, height, data } = pngjs.PNG.sync.read(readFileSync(join(folder, "page.png")));
    const chart = readChart(1);
    const differs = (y) =>
      [...Array(width).keys()].some(
        (x) =>
          !data[4 * (y * width + x)] !== Boolean(chart.data[216 * y + (x >> 3)] & (128 >> (x & 7))),
      );
    expect([width, height]).toEqual([chart.width, chart.height]);
    expect([...Array(height).keys()].filter(differs).length).toBeLessThanOrEqual(
      Number(/(\d+) bits flipped/.exec(report)[1]),
    );
  }),
);

it.skipIf(!hasCorpus)("keeps a GPS track to five metres", () => {
  const report = runScript("node/examples/gps-track.mjs", "5", corpusPath("sensor/gps-a.csv"));
  const [exact, bounded, moved] = /(\d+) bytes exactly, (\d+) within[^]*moved ([\d.]+)/
    .exec(report)
    .slice(1)
    .map(Number);
  expect([bounded < exact / 2, moved > 3, moved <= 5]).toEqual([true, true, true]);
});
