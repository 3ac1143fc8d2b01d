import { describe, expect, it } from "vitest";
import { encode, pack, unpack } from "../../dist/esm/targets/node/index.mjs";
import { ROW_INSTRUCTIONS } from "../../dist/esm/targets/node/analyze/common/cpu.mjs";
import { simulate, storedLog } from "../../dist/esm/targets/quickjs/index.mjs";
import { noise } from "../sensor/rows.mjs";
import { hasArmBoard } from "../support/arm-board.mjs";
import { proseBytes, randomBytes } from "../support/data.mjs";
import { runCli } from "../support/environment.mjs";
import { blobPage, greyPage, toPnm } from "../support/pages.mjs";
import { hasBrowser, launchBrowser } from "../web/browser.mjs";
import { analysisOf, candidate, readingsIn, runLines, shareLasted } from "./advice.mjs";
import { instructionsARow } from "./instructions.mjs";
import { cellsOf, readCase } from "./support.mjs";

const HOSTILE =
  '</text></svg></td><script>document.title="ran"</script><img src=x>\u2028");throw 1;//';
const rows = noise(2000, 2, 16).map(
  ([x, y], row) => `${1_766_000_000 + 10 * row},${(x / 100).toFixed(2)},${y}`,
);
const csv = `time,"${HOSTILE.replaceAll('"', '""')}",y\n${rows.join("\n")}\n`;

/** What comes back from the advised lines, for rows that they were fed. */
async function logged(analysis, readings) {
  const { storage, output } = await runLines(candidate(analysis), readings, 10);
  expect(output).toEqual([String(readings.length)]);
  return cellsOf(unpack(storedLog(storage, "data"))).slice(1);
}

describe("a log", () => {
  const analysis = analysisOf(csv);

  it("gets real sizes, its entropy, and its rate from its times", () => {
    expect(candidate(analysis, "log, fast").bytes).toBe(pack(csv).length);
    expect(analysis.channels.map(({ entropy }) => entropy.toFixed(1))).toEqual(["4.0", "4.0"]);
    expect(candidate(analysis, "lzw").fits).toBe(false);
    expect(analysis.duration.seconds).toBeCloseTo(20_000);
  });

  it("gets lines to paste that run, with its names as text", async () => {
    const program = `${candidate(analysis).code}\nrecord([0.25, 7]);`;
    const { storage } = await simulate({ program, startTime: 5 });
    expect(unpack(storedLog(storage, "data"))).toBe(
      `${csv.slice(0, csv.indexOf("\n"))}\n5,0.25,7\n`,
    );
  });

  it("gets flags that pack takes as they are written, with the size that they give", () => {
    const { setting, bits } = analysis.lossy.points.at(-1);
    expect(setting).toMatch(/^--max-error 2=[\d.]+ --max-error y=[\d.]+$/);
    const { status, stdout } = runCli(["pack", "-", "-o", "-", ...setting.split(" ")], {
      input: csv,
    });
    expect([status, (8 * stdout.length) / 6000]).toEqual([0, bits]);
  });

  it("is never told to use what the board has no time for", () => {
    const quick = analysisOf(pack(csv), "--rate", "12.5", "--board", "bangle2");
    expect(quick.advice).toBe("log, fast");
    expect(candidate(quick).cpuMs).toSatisfy((ms) => ms > 0.1 && ms < 2 * quick.csvLineMs);
    const withoutThumb = analysisOf(readCase("rest.csv"), "--rate", "25", "--board", "esp32");
    expect([withoutThumb.advice, candidate(withoutThumb, "log, best").fits]).toEqual([
      "log, fast",
      false,
    ]);
    const { stdout } = runCli(["analyze", "-", "--rate", "5000"], { input: readCase("rest.csv") });
    expect(String(stdout)).toMatch(/cannot keep up at this rate.*manages about \d+ rows a second/);
  });

  it.skipIf(!hasBrowser("the report's page"))(
    "gets a page that fits a phone, with names as text",
    async () => {
      const html = String(runCli(["analyze", "-", "--html", "-"], { input: csv }).stdout);
      const browser = await launchBrowser();
      try {
        const page = await browser.newPage({ viewport: { width: 360, height: 640 } });
        await page.setContent(html);
        const wider = await page
          .locator("html, div, pre")
          .evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length);
        const counts = [
          await page.locator("svg").count(),
          await page.locator("script, img").count(),
        ];
        expect([wider, ...counts]).toEqual([0, 4, 0]);
        expect(await page.locator("td").allTextContents()).toContain(HOSTILE);
      } finally {
        await browser.close();
      }
    },
  );
});

describe("the pasted lines", () => {
  it("last as promised at one row in 15 minutes", async () => {
    const file = readCase("slow-days.csv");
    const share = await shareLasted(candidate(analysisOf(file)), readingsIn(file), 900_000);
    expect(share).toBeCloseTo(1, 1);
  });

  it("from a sample at rest take a shaking, and state their range", async () => {
    const analysis = analysisOf(readCase("rest.csv"));
    const shaken = readingsIn(readCase("shake.csv"));
    const back = await logged(analysis, shaken);
    back.forEach(([, z], row) => expect(Number(z)).toBeCloseTo(shaken[row][0], 5));
    expect(candidate(analysis).code).toContain('"z", in the range -2140 to 4290');
  });

  it("keep small values", async () => {
    const file = readCase("small-exponent.csv");
    const back = await logged(analysisOf(file), readingsIn(file));
    expect(back.map(([, amps]) => [Number(amps)])).toEqual(readingsIn(file));
  });

  it("keep a position's digits, and a row whose marker is out of range", async () => {
    const lines = Array.from(
      { length: 50 },
      (_, row) => `${(179.1 + row / 777).toFixed(7)},${row === 9 ? 1e20 : (row * row) % 7}.5`,
    );
    const file = `lon,depth\n${lines.join("\n")}\n`;
    const back = await logged(analysisOf(file), readingsIn(file));
    expect(back.map(String)).toEqual(lines.with(9, lines[9].replace(/,.*/, ",")));
  });
});

it("takes readings with units for a log, and shows and overrules its columns' kinds", () => {
  const { kind, columns, duration } = analysisOf(readCase("units.txt"), "--column", "2=code");
  expect([kind, duration.seconds]).toEqual(["log", 600]);
  expect(columns).toMatchObject([
    { kind: "time" },
    { kind: "measurement", reading: 0, resolution: 0.01 },
    { kind: "code", reading: 1 },
  ]);
});

it("takes a WAV file for a waveform", () => {
  const analysis = analysisOf(readCase("tone.wav"));
  expect([analysis.kind, analysis.duration.seconds]).toEqual(["waveform", 0.5]);
  expect(candidate(analysis, "rice")).toMatchObject({ ratio: expect.closeTo(1.4, 0), fits: false });
});

it.skipIf(!hasArmBoard).each(Object.entries(ROW_INSTRUCTIONS))(
  "knows what the writer %s takes on a board, to a fifth",
  (writer, [aRow, aValue]) => {
    const share = instructionsARow(writer, 4) / (aRow + 4 * aValue);
    expect(share).toSatisfy((share) => share > 0.8 && share < 1.2);
  },
);

it.each([
  ["bilevel", toPnm(blobPage(400, 300)), "g4"],
  ["grey", toPnm(greyPage(64, 48)), "jpeg"],
  ["bytes", proseBytes(20_000), "heatshrink"],
])("tries the codecs for %s, and its advice runs on the board", async (kind, file, expected) => {
  const analysis = analysisOf(file);
  expect([analysis.kind, candidate(analysis, expected).ratio > 1]).toEqual([kind, true]);
  expect((await simulate({ program: candidate(analysis, analysis.advice).code })).failures).toEqual(
    [],
  );
  if (kind === "bytes") expect(candidate(analysis, "lzw").bytes).toBe(encode("lzw", file).length);
});

it("advises nothing for noise, and refuses an empty file", () => {
  expect(analysisOf(randomBytes(5000)).advice).toBeUndefined();
  expect(runCli(["analyze", "-"], { input: "" })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("empty"),
  });
});
