import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { encode, pack, unpack } from "../../dist/esm/targets/node/index.mjs";
import { boards, simulate, storedLog } from "../../dist/esm/targets/quickjs/index.mjs";
import { noise } from "../sensor/rows.mjs";
import { proseBytes, randomBytes } from "../support/data.mjs";
import { hasTools, inScratchFolder, runCli, runTool } from "../support/environment.mjs";
import { blobPage, greyPage, toPnm } from "../support/pages.mjs";

const HOSTILE =
  '</text></svg></td><script>document.title="ran"</script><img src=x>\u2028");throw 1;//';
const rows = noise(2000, 2, 16).map(
  ([x, y], row) => `${1_766_000_000 + 10 * row},${(x / 100).toFixed(2)},${y}`,
);
const csv = `time,"${HOSTILE.replaceAll('"', '""')}",y\n${rows.join("\n")}\n`;

function analysisOf(input, ...flags) {
  const { status, stdout, stderr } = runCli(["analyze", "-", "--json", ...flags], { input });
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
}
const candidate = ({ candidates }, name) => candidates.find((each) => each.name === name);

describe("a log", () => {
  it("gets real sizes, its entropy, and days from its times", () => {
    const analysis = analysisOf(csv);
    const fast = candidate(analysis, "log, fast");
    expect(fast.bytes).toBe(pack(csv).length);
    expect(fast.days).toBeCloseTo(
      (((boards.puck.flashBytes - fast.codeBytes) / fast.bytes) * 20_000) / 86_400,
      6,
    );
    expect(analysis.channels.map(({ entropy }) => entropy.toFixed(1))).toEqual(["4.0", "4.0"]);
    expect([
      candidate(analysis, "lzw").fits,
      candidate(analysisOf(csv, "-b", "bangle2"), "lzw").fits,
    ]).toEqual([false, true]);
    expect(candidate(analysisOf(pack(csv), "--rate", "1"), "log, fast").days).toBeCloseTo(
      fast.days / 10,
      6,
    );
  });

  it("gets lines to paste that run, with its names as text", async () => {
    const program = `${candidate(analysisOf(csv), "log, fast").code}\nrecord([0.25, 7]);`;
    const { storage } = await simulate({ program, startTime: 5 });
    expect(unpack(storedLog(storage, "data"))).toBe(
      `${csv.slice(0, csv.indexOf("\n"))}\n5,0.25,7\n`,
    );
  });

  it.skipIf(!hasTools("chromium"))(
    "gets a page that a browser shows with four plots, and names as text",
    () =>
      inScratchFolder((folder) => {
        const page = join(folder, "report.html");
        expect(runCli(["analyze", "-", "--html", page], { input: csv }).status).toBe(0);
        const quiet =
          "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync dump-dom";
        const flags = [
          ...quiet.split(" "),
          `user-data-dir=${folder}`,
          ...(process.getuid?.() === 0 ? ["no-sandbox"] : []),
        ];
        const dom = String(
          Buffer.from(runTool("chromium", [...flags.map((flag) => `--${flag}`), `file://${page}`])),
        );
        expect(dom.match(/<svg/g)).toHaveLength(4);
        expect(dom).toContain("<td>&lt;/text&gt;&lt;/svg&gt;&lt;/td&gt;&lt;script&gt;");
        expect(dom).not.toMatch(/<script|<img|<title>ran/);
      }),
  );
});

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
