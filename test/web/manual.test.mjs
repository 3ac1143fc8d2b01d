// Does what docs/reading-logs.md says: its commands, its lines for pandas and its page.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";
import { unpack } from "../../dist/esm/targets/web/index.mjs";
import { ROOT, runCli, runTool } from "../support/environment.mjs";
import { downloadBy, hasBrowser, launchBrowser } from "./browser.mjs";
import { log, wrapped } from "./logs.mjs";

const manual = readFileSync(join(ROOT, "docs/reading-logs.md"), "utf8");
const examples = (language) =>
  Array.from(
    manual.matchAll(new RegExp(`^\`{3}${language}\n(.*?)^\`{3}`, "gms")),
    ([, code]) => code,
  );

/** Debian's pandas is for Debian's Python, which may not be the first on the PATH. */
const python = ["python3", "/usr/bin/python3"].find(
  (name) => spawnSync(name, ["-c", "import pandas"]).status === 0,
);
if (!python && process.env.REQUIRE_TOOLS) throw new Error("not installed: python3-pandas");

const cwd = mkdtempSync(join(tmpdir(), "bitwring-"));
const written = (name) => readFileSync(join(cwd, name), "utf8");
afterAll(() => rmSync(cwd, { recursive: true }));

beforeAll(() => {
  writeFileSync(join(cwd, "walk.bwr"), log);
  writeFileSync(join(cwd, "week1.bwr"), log.subarray(0, log.flushes[4].bytes));
  writeFileSync(join(cwd, "week2.bwr"), wrapped);
  for (const line of examples("sh").join("").trimEnd().split("\n"))
    expect(runCli(line.split(" ").slice(1), { cwd }), line).toMatchObject({
      status: 0,
      stderr: "",
    });
});

it("has commands that write what it says", () => {
  expect([written("walk.csv"), written("all.csv")]).toEqual([unpack(log), unpack(log)]);
  expect(written("minute.csv")).toMatch(/^time,volts\n(\d+,[\d.]+\n){750}$/);
});

it.skipIf(!python)("gets a log into pandas, with its times parsed", () => {
  const [code] = examples("python");
  const printed = String(Buffer.from(runTool(python, ["-"], code, { cwd })));
  expect(printed.trimEnd().split("\n")).toEqual(code.match(/(?<= {2}# ).*/g));
});

it.skipIf(!hasBrowser("the manual's page"))("has a page with a download button", async () => {
  cpSync(join(ROOT, "dist/bitwring-web.js"), join(cwd, "bitwring-web.js"));
  writeFileSync(join(cwd, "own.html"), examples("html")[0]);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(cwd, "own.html")).href);
    await page.setInputFiles("#file", join(cwd, "walk.bwr"));
    const { bytes } = await downloadBy(page, page.getByText("Download CSV"));
    expect(String(bytes)).toBe(unpack(log));
  } finally {
    await browser.close();
  }
});
