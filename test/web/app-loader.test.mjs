// The app in the real App Loader. BANGLE_APPS names a checkout of espruino/BangleApps, with its
// submodules.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { readLog, unpack } from "../../dist/esm/targets/web/index.mjs";
import { BANGLE_MODELS, bootBangle, hasBangleEmulator } from "../support/bangle-emulator.mjs";
import { inScratchFolder, ROOT } from "../support/environment.mjs";
import { APP_FOLDER, logsOn, metadata, record, SENSORS } from "./app.mjs";
import { downloadBy, hasBrowser, launchBrowser, settled } from "./browser.mjs";

const LOADER = process.env.BANGLE_APPS;
/** Nothing listens there: the test answers each request itself. */
const ORIGIN = "http://localhost:9";

it.skipIf(!LOADER)("passes the App Loader's sanity check", () =>
  inScratchFolder((folder) => {
    for (const part of ["bin", "core/js", "webtools/heatshrink.js", "apps/locale"])
      cpSync(join(LOADER, part), join(folder, part), { recursive: true, dereference: true });
    mkdirSync(join(folder, "apps/bitwring"));
    cpSync(APP_FOLDER, join(folder, "apps/bitwring"), { recursive: true });
    const env = { ...process.env, NODE_PATH: join(ROOT, "node_modules") };
    const check = spawnSync(process.execPath, [join(folder, "bin/sanitycheck.js")], { env });
    expect([check.status, `${check.stdout}${check.stderr}`]).toEqual([
      0,
      expect.not.stringMatching(/bitwring|ACORN/),
    ]);
  }),
);

function serve(route) {
  const { origin, pathname } = new URL(route.request().url());
  if (origin !== ORIGIN) return route.abort();
  if (pathname === "/apps.local.json") {
    const boot = JSON.parse(readFileSync(join(LOADER, "apps/boot/metadata.json")));
    return route.fulfill({ json: [boot, metadata] });
  }
  const [, own] = pathname.split("/apps/bitwring/");
  const path = own ? join(APP_FOLDER, own) : join(LOADER, pathname);
  return route.fulfill({ path }).catch(() => route.fulfill({ status: 404 }));
}

/** Opens the App Loader, with the emulator in place of Bluetooth. */
async function openLoader(browser, watch) {
  const page = await browser.newPage({ serviceWorkers: "block", timezoneId: "UTC" });
  await page.route("**", serve);
  await page.exposeFunction("toWatch", (text) => watch.type(text) + watch.advance(20));
  await page.goto(`${ORIGIN}/index.html`);
  await page.evaluate(() => {
    const { UART, toWatch } = window;
    function connect(connection) {
      connection.closeLowLevel = () => connection.closeHandler();
      connection.writeLowLevel = async (text) => {
        const bytes = Uint8Array.from(await toWatch(text), (each) => each.charCodeAt(0));
        if (bytes.length > 0) setTimeout(() => connection.rxDataHandler(bytes.buffer));
      };
      connection.chunkSize = 4096;
      connection.openHandler();
      return Promise.resolve(connection);
    }
    UART.endpoints.push({ name: "Test", isSupported: () => true, connect });
    UART.ports = ["Test"];
  });
  // The emulator's console is USB, so the loader must ask which it is.
  await page.evaluate("Const.CONNECTION_DEVICE = undefined");
  return page;
}

const canRun = LOADER && hasBangleEmulator && hasBrowser("the Bangle.js app's interface");

describe.skipIf(!canRun).each(BANGLE_MODELS)("the App Loader, with a Bangle.js %i", (model) => {
  let browser;
  beforeAll(async () => (browser = await launchBrowser()));
  afterAll(() => browser.close());

  it("installs the app, and lists, plots, downloads and erases its logs", async () => {
    const watch = await bootBangle({ model });
    const page = await openLoader(browser, watch);
    await page.locator(`.modal img[alt="Bangle.js ${model}"]`).click();
    const appButton = (id, title) =>
      page.locator(`button[appid="${id}"][title="${title}"]`).first();
    for (const id of ["boot", "bitwring"]) {
      await appButton(id, "Upload App").click();
      await appButton(id, "Remove App").waitFor({ timeout: 60_000 });
    }
    watch.store("sensors.0.boot.js", SENSORS);
    watch.store("other.app.js", "g.clear();");
    const loadOtherApp = () => watch.type('\x10load("other.app.js")\n') + watch.advance(1000);
    loadOtherApp();
    record(watch, { accel: 1, hrm: 10, pressure: 5, gps: 1 });
    watch.advance(4 * 60_000);
    watch.evaluate("recorder.stop(); recorder.start()");
    // The real bootloader must take the recording up again.
    expect(loadOtherApp()).not.toMatch(/error/i);
    watch.advance(90_000);
    const [finished] = logsOn(watch);

    await appButton("bitwring", "Download data from app").click();
    const frame = await (await page.waitForSelector(".modal iframe")).contentFrame();
    const logs = frame.locator(".logs li");
    const press = (index, name) => logs.nth(index).getByRole("button", { name, exact: true });
    await logs.nth(1).waitFor();
    expect(await logs.locator("span").allTextContents()).toEqual([
      expect.stringMatching(/00:0[4-9] [\d,]+ bytes, recording$/),
      expect.stringMatching(/00:0\d [\d,]+ bytes$/),
    ]);

    await press(1, "Plot").click();
    await settled(frame);
    expect(await frame.locator("figure .name").allTextContents()).toEqual(readLog(finished).names);
    expect(await frame.locator("canvas").count()).toBe(model === 2 ? 10 : 8);
    expect(String((await downloadBy(page, press(1, "CSV"))).bytes)).toBe(unpack(finished));

    watch.advance(30_000);
    const live = readLog((await downloadBy(page, press(0, "Log file"))).bytes);
    expect([live.rows >= 120, live.losses]).toEqual([true, []]);

    await press(1, "Erase").click();
    await press(1, "Yes, erase").click();
    await logs.nth(1).waitFor({ state: "detached" });
    expect(logsOn(watch).map((log) => readLog(log).times[0])).toEqual([live.times[0]]);
    expect(watch.evaluate('require("bitwring-recorder").isRecording()')).toBe(true);
  }, 300_000);
});
