// The page that `bitwring view` writes, in a real browser, opened as a file.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { pack, unpack } from "../../dist/esm/targets/node/index.mjs";
import { encodeRows, START_TIME } from "../sensor/rows.mjs";
import { runCli } from "../support/environment.mjs";
import { downloadBy, hasBrowser, launchBrowser, settled } from "./browser.mjs";
import { damaged, fromLaterVersion, log, OPTIONS, rows, wrapped } from "./logs.mjs";

const cwd = mkdtempSync(join(tmpdir(), "bitwring-"));
afterAll(() => rmSync(cwd, { recursive: true }));

function view(files = {}) {
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  return runCli(["view", ...Object.keys(files), "-o", "page.html", "--force"], { cwd });
}

describe("the view command", () => {
  it("writes no page for a file that is no log, or under another format's name", () => {
    expect(view({ "notes.txt": "a,b\n" })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/notes.txt: .*no sensor log/),
    });
    expect(existsSync(join(cwd, "page.html"))).toBe(false);
    expect(runCli(["view", "-o", "page.pdf"], { cwd }).status).toBe(2);
  });
});

describe.skipIf(!hasBrowser("the viewer's tests"))("the viewer", () => {
  let browser;
  let page;
  let faults;
  beforeAll(async () => (browser = await launchBrowser()));
  afterAll(() => browser.close());
  afterEach(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });

  async function open(files, { status = 0, ...options } = {}) {
    expect(view(files).status).toBe(status);
    page = await browser.newPage({ offline: true, timezoneId: "UTC", ...options });
    faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => /^http/.test(request.url()) && faults.push(request.url()));
    await page.goto(pathToFileURL(join(cwd, "page.html")).href);
    if (files) await settled(page);
  }

  async function drop(files) {
    const lists = Object.entries(files).map(([name, bytes]) => [name, [...Buffer.from(bytes)]]);
    await page.evaluate((entries) => {
      const dataTransfer = new DataTransfer();
      for (const [name, bytes] of entries)
        dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, lists);
    await settled(page);
  }

  const button = (name) => page.getByRole("button", { name, exact: true });
  const download = async (name = "Download CSV") =>
    String((await downloadBy(page, button(name))).bytes);
  const textOf = (selector) => page.locator(selector).first().textContent();
  const firstRowInView = async () =>
    Number((await textOf("h3 + div > .scroll td")).replaceAll(",", ""));

  /** Where, as shares of its width and height, a plot has pixels of the colour of `line`, `loss` ... */
  const drawn = (plot, colour) =>
    page.evaluate(
      ([index, wanted]) => {
        const canvas = document.querySelectorAll("canvas")[index];
        const area = document.querySelectorAll(".u-over")[index];
        const { offsetLeft, offsetTop, offsetWidth: width, offsetHeight: height } = area;
        const { data } = canvas.getContext("2d").getImageData(offsetLeft, offsetTop, width, height);
        const hex = getComputedStyle(area).getPropertyValue(`--${wanted}`);
        const rgb = [1, 3, 5].map((at) => parseInt(hex.substr(at, 2), 16));
        const [xs, ys] = [new Set(), new Set()];
        for (let pixel = 0; pixel < width * height; pixel++) {
          if (rgb.some((part, at) => Math.abs(part - data[4 * pixel + at]) > 8)) continue;
          xs.add((pixel % width) / width);
          ys.add(Math.floor(pixel / width) / height);
        }
        const ends = (set) => [Math.min(...set), Math.max(...set)];
        return { x: ends(xs), y: ends(ys), share: xs.size / width };
      },
      [plot, colour],
    );

  it("opens, zooms, and downloads what unpack writes", async () => {
    await open({ "walk.bwr": log });
    expect(await textOf(".overview")).toMatch(
      /^6,000 rows of 2 channels .* 2025-12-17 19:33:20 to/,
    );
    expect(await page.locator("figure .name").allTextContents()).toEqual(["volts", "°C"]);
    expect((await drawn(0, "line")).share).toBeGreaterThan(0.95);
    const whole = await downloadBy(page, button("Download CSV"));
    expect(whole.name).toBe("walk.csv");
    expect(whole.bytes.equals(runCli(["unpack", "walk.bwr", "-o", "-"], { cwd }).stdout)).toBe(
      true,
    );
    expect(await download("Download JSON Lines")).toBe(unpack(log, { format: "jsonl" }));

    const pictures = () =>
      page.locator("canvas").evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
    const before = await pictures();
    const { x, y, width } = await page.locator(".u-over").first().boundingBox();
    await page.mouse.move(x + width / 4, y + 30);
    await page.mouse.down();
    await page.mouse.move(x + width / 2, y + 30, { steps: 4 });
    await page.mouse.up();
    expect((await pictures()).map((picture, at) => picture === before[at])).toEqual([false, false]);
    const first = await firstRowInView();
    const lines = (await download("Download rows in view")).trimEnd().split("\n").slice(1);
    expect([first, lines.length].map((count) => Math.round(count / 100))).toEqual([15, 15]);
    expect(lines).toEqual(
      unpack(log)
        .split("\n")
        .slice(first, first + lines.length),
    );

    await page.mouse.move(x + width / 2, y + 30);
    const row = Number(/row (\d,\d+)/.exec(await textOf(".place"))[1].replace(",", ""));
    expect(Math.abs(row - 2250)).toBeLessThan(20);
    expect(await textOf(".reading")).toBe(String(rows[row - 1][1] / 1000));
    await page.mouse.dblclick(x + width / 2, y + 30);
    expect(await firstRowInView()).toBe(1);
  });

  it("answers while a million rows load, and shows a spike of one of them", async () => {
    const spiky = Array.from({ length: 1e6 }, (_, row) => [row === 50_001 ? 1000 : row % 3]);
    writeFileSync(join(cwd, "spike.bwr"), encodeRows(spiky));
    await open();
    await page.evaluate(() => {
      window.turns = 0;
      setInterval(() => document.querySelector("progress") && window.turns++);
    });
    await page.setInputFiles("input[type=file]", join(cwd, "spike.bwr"));
    await settled(page);
    expect(await page.evaluate("turns")).toBeGreaterThan(3);
    // The rest of the line lies along the bottom.
    const { y } = await drawn(0, "line");
    expect(y[1] - y[0]).toBeGreaterThan(0.7);
  });

  it("marks gaps and restarts where they are", async () => {
    const recording = (from, to) => encodeRows(rows.slice(from, to), OPTIONS, { end: "flush" });
    await open({ "two.bwr": Buffer.concat([recording(0, 1500), recording(3000, 6000)]) });
    expect(await page.locator(".key").allTextContents()).toEqual(["1 gap", "1 restart"]);
    expect((await drawn(1, "restart")).x[0]).toBeCloseTo(0.5, 1);
    expect((await drawn(1, "line")).share).toBeCloseTo(0.75, 1);
  });

  it("plots by row where the clock starts again", async () => {
    await open({ "twice.bwr": Buffer.concat([log, log]) });
    expect(await textOf(".overview")).toContain("not in order");
    expect((await drawn(0, "restart")).x[0]).toBeCloseTo(0.5, 1);
  });

  it("shows a damaged log's good rows, and says which are missing", async () => {
    await open({ "hurt.bwr": damaged }, { status: 1 });
    expect(await textOf("[role=alert]")).toMatch(/damaged.*rows \d+ to \d+ are lost/);
    expect((await drawn(0, "loss")).share).toBeGreaterThan(0.02);
    expect(await download()).toBe(unpack(damaged, { onLoss() {} }));
  });

  it("does not take a ring that has wrapped for damaged", async () => {
    await open({ "ring.bwr": wrapped });
    expect(await page.locator("[role=alert], .key.loss").count()).toBe(0);
    expect(await textOf("[role=status]")).toMatch(/rows 1 to \d+/i);
  });

  it("takes dropped files: bad ones with a message, and several as one log", async () => {
    await open();
    await drop({ "notes.txt": "no log" });
    expect(await textOf("[role=alert]")).toMatch(/notes.txt cannot be shown.*no sensor log/);
    await drop({ "empty.bwr": "" });
    expect(await textOf("[role=alert]")).toMatch(/is empty/);
    await drop({ "new.bwr": fromLaterVersion });
    expect(await textOf("[role=alert]")).toMatch(/later version of Bitwring/);
    await drop({ "second.bwr": wrapped, "first.bwr": log.subarray(0, log.flushes[4].bytes) });
    expect(await download()).toBe(unpack(log));
    await drop({ "one.bwr": encodeRows([[START_TIME, 5]], { time: true }) });
    expect((await drawn(0, "line")).share).toBeGreaterThan(0);
    await drop({ "none.bwr": pack("a,b\n") });
    expect(await textOf(".overview")).toMatch(/^0 rows/);
  });

  it("keeps names and text cells as text", async () => {
    const markup = "</script><img src=x onerror=document.title=1>";
    const table = pack(`${markup},note\n1.5,${markup}\n0.5,=1+1\n`);
    await open({ '"><img src=x>$&.bwr': table });
    expect(await page.locator("img").count()).toBe(0);
    expect([await textOf("h2"), await textOf(".name")]).toEqual(['"><img src=x>$&.bwr', markup]);
    expect(await page.locator("td").allTextContents()).toContain("=1+1");
    expect(await download()).toBe(unpack(table));
    expect(await textOf("[role=status]")).toMatch(/apostrophe/);
  });

  it("fits a phone, and follows two fingers", async () => {
    const names = ["time", "a-long-name-".repeat(12), "b"];
    const phone = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };
    await open({ [`${"long".repeat(20)}.bwr`]: encodeRows(rows, { ...OPTIONS, names }) }, phone);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    await page.locator(".u-over").first().scrollIntoViewIfNeeded();
    const { x, y, width } = await page.locator(".u-over").first().boundingBox();
    const input = await page.context().newCDPSession(page);
    const touch = (type, ...shares) =>
      input.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: shares.map((share, id) => ({ id, x: x + share * width, y: y + 60 })),
      });
    await page.touchscreen.tap(x + width / 2, y + 60);
    await expect.poll(() => textOf(".place")).toMatch(/^row (2,9|3,0)\d\d,/);
    await touch("touchStart", 0.4, 0.6);
    for (const spread of [0.2, 0.3, 0.4]) await touch("touchMove", 0.5 - spread, 0.5 + spread);
    await touch("touchEnd");
    await expect.poll(async () => Math.round((await firstRowInView()) / 250)).toBe(9);
  });
});
