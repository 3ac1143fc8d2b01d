import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { transcode } from "../../../dist/esm/targets/node/index.mjs";
import {
  fixedThreshold,
  fMeasure,
  LIGHTS,
  photograph,
  textMask,
  unpackBits,
} from "../../codec-support/lit-pages.mjs";
import { bitwring } from "../../support/engines.mjs";
import { CLI, inScratchFolder, runCli } from "../../support/environment.mjs";
import { CHART_NUMBERS, readChart, toPnm } from "../../support/pages.mjs";
import { printTable } from "../measure.mjs";

const { Ditherer, FaxEncoder, Scaler, Thresholder } = bitwring;
const WIDTH = 1728;
const LEVELS = Array.from({ length: 14 }, (_, index) => 16 * (index + 1));

function scores(mask, conditions) {
  const page = photograph(mask, WIDTH, conditions);
  const fixed = (level) => fMeasure(fixedThreshold(page, level), mask);
  return {
    Thresholder: fMeasure(unpackBits(transcode(new Thresholder(), page.data), WIDTH), mask).toFixed(
      3,
    ),
    "fixed at 128": fixed(128).toFixed(3),
    "best fixed": Math.max(...LEVELS.map(fixed)).toFixed(3),
  };
}

const text = textMask(WIDTH, 1100, 3.5);
const light = LIGHTS.diagonal;
printTable("F-measure on the ink", [
  ...Object.entries(LIGHTS).map(([name, each]) => ({
    page: `text, ${name}`,
    ...scores(text, { light: each }),
  })),
  { page: "small text, diagonal", ...scores(textMask(WIDTH, 1100, 2.3), { light }) },
  { page: "headlines, diagonal", ...scores(textMask(WIDTH, 1100, 24), { light }) },
  { page: "pencil, diagonal", ...scores(text, { light, ink: 0.6, noise: 2 }) },
  { page: "twice the noise, diagonal", ...scores(text, { light, noise: 8 }) },
  { page: "soft focus, diagonal", ...scores(text, { light, blurs: 3 }) },
  ...CHART_NUMBERS.map((number) => ({
    page: `CCITT ${number}, diagonal`,
    ...scores(unpackBits(readChart(number).data, WIDTH), { light }),
  })),
]);

printTable(
  "Tables of the scanner's path at 1,728 pixels, with Scaler and FaxEncoder",
  [Thresholder, Ditherer].map((Step, index) => ({
    step: ["Thresholder", "Ditherer"][index],
    bytes: Scaler.tableBytes({}) + Step.tableBytes() + FaxEncoder.tableBytes(),
  })),
);

inScratchFolder((cwd) => {
  const report =
    'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
  const peakOf = (...args) =>
    Math.round(
      spawnSync(process.execPath, ["--import", report, CLI, ...args, "-f"], { cwd }).stdout / 1024,
    );
  writeFileSync(
    join(cwd, "page.pgm"),
    toPnm(photograph(textMask(WIDTH, 2300, 3.5), WIDTH, { light })),
  );
  runCli(["encode", "-c", "jpeg", "page.pgm", "-o", "page.jpg"], { cwd });
  printTable(
    "Peak resident memory, MB",
    [10, 100, 200].map((pages) => ({
      pages,
      "fax to TIFF": peakOf("fax", ...Array(pages).fill("page.pgm"), "-o", "fax.tif"),
      "fax to PDF": peakOf("fax", ...Array(pages).fill("page.jpg"), "-o", "fax.pdf"),
      "decode to PDF": peakOf("decode", "fax.tif", "-o", "fax.pdf"),
      "decode to PNGs": peakOf("decode", "fax.tif", "-o", "page-%d.png"),
    })),
  );
});
