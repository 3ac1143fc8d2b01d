// Drives the machine's own Chromium. CHROMIUM may name it, if it is not on the PATH by that name.
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const QUIET = "gpu quic background-networking component-update sync".split(" ");

const executablePath =
  process.env.CHROMIUM ??
  NAMES.flatMap((name) => process.env.PATH.split(delimiter).map((at) => join(at, name))).find(
    existsSync,
  );

/** Says so where there is none. In CI, that is a failure. */
export function hasBrowser(what) {
  if (executablePath) return true;
  if (process.env.REQUIRE_TOOLS) throw new Error("not installed: chromium");
  process.stderr.write(`Skipping ${what}: no Chromium was found on the PATH or in CHROMIUM.\n`);
  return false;
}

export const launchBrowser = () =>
  chromium.launch({ executablePath, args: QUIET.map((feature) => `--disable-${feature}`) });

/** Waits until the viewer in a page or frame has drawn its log, or has refused it. */
export async function settled(page) {
  await page.waitForSelector('.viewer[data-state="shown"], .viewer[data-state="failed"]');
}

/** Clicks, and gives the file that the browser then saves. */
export async function downloadBy(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
