// The viewer on a million rows, beside Node. These are wall times, since the browser is many processes.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { pack, readLog, unpack } from "../../../dist/esm/targets/node/index.mjs";
import { encodeRows, timed } from "../../sensor/rows.mjs";
import { seededRandom } from "../../support/data.mjs";
import { inScratchFolder, ROOT, runCli, runTool } from "../../support/environment.mjs";
import { hasBrowser, launchBrowser } from "../../web/browser.mjs";
import { printTable } from "../measure.mjs";

const ROWS = 1_000_000;
const ROUNDS = 3;
/** Making a tab keeps the browser busy for a while, which is no work of the page's. */
const NEW_TAB_MILLISECONDS = 2000;

function walk() {
  const random = seededRandom(1);
  const levels = [0, 0, 0, 0];
  const step = (level, channel) => (levels[channel] = level + random(21) - 10);
  return timed(Array.from({ length: ROWS }, () => levels.map(step)));
}

/** In a new process, as the page's decoder is in a new worker. Starting and importing are not timed. */
function inNode(call, file) {
  const program = `
    import { readFileSync } from "node:fs";
    import * as web from "bitwring/web";
    const log = readFileSync(${JSON.stringify(file)}), start = performance.now();
    web.${call}(log);
    console.log(performance.now() - start);`;
  const printed = runTool(process.execPath, ["--input-type=module"], program, { cwd: ROOT });
  return Number(Buffer.from(printed).toString());
}

/** From choosing the file, or else from the start of loading the page, until the frame that has the plots is drawn. */
function timeOpening() {
  return new Promise((resolve) => {
    let start, last;
    let pause = 0;
    document.addEventListener("change", () => (start = last = performance.now()), true);
    setInterval(() => {
      const now = performance.now();
      pause = Math.max(pause, now - (last ?? now));
      if (start) last = now;
    }, 4);
    new MutationObserver((_, observer) => {
      if (document.querySelectorAll("canvas").length < 4) return;
      observer.disconnect();
      requestAnimationFrame(() =>
        setTimeout(() => resolve({ plotted: performance.now() - (start ?? 0), pause })),
      );
    }).observe(document, { childList: true, subtree: true });
  });
}

async function inBrowser(browser, html, file) {
  const page = await browser.newPage();
  await page.waitForTimeout(NEW_TAB_MILLISECONDS);
  await page.addInitScript(`window.timing = (${timeOpening})()`);
  await page.goto(pathToFileURL(html).href);
  if (file) await page.setInputFiles("input[type=file]", file);
  const timing = await page.evaluate("timing");
  await page.close();
  return timing;
}

async function compare(browser, cwd, source, log) {
  const [file, full, empty] = ["log.bwr", "full.html", "empty.html"].map((name) => join(cwd, name));
  writeFileSync(file, log);
  runCli(["view", file, "-o", full, "--force"]);
  runCli(["view", "-o", empty, "--force"]);
  const best = {};
  for (let round = 0; round < ROUNDS; round++) {
    const opened = await inBrowser(browser, empty, file);
    const times = {
      "Node's unpack": inNode("unpack", file),
      "Node's readLog": inNode("readLog", file),
      "opened in the page": opened.plotted,
      "inside the page": (await inBrowser(browser, full)).plotted,
      "longest pause": opened.pause,
    };
    for (const [name, time] of Object.entries(times))
      best[name] = Math.min(best[name] ?? time, time);
  }
  const ratio = (name) => best[name] / best["Node's readLog"];
  return {
    log: `${source}, ${readLog(log).rows.toLocaleString("en")} rows`,
    ...best,
    "opened / readLog": ratio("opened in the page"),
    "inside / readLog": ratio("inside the page"),
  };
}

const sizes = ["unpack", "readLog", "*"].map(async (name) => {
  const contents = `export ${name === "*" ? name : `{ ${name} }`} from "bitwring/web"`;
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return { import: name, bytes: outputFiles[0].contents.length };
});
printTable("bitwring/web, bundled and minified", await Promise.all(sizes));

if (hasBrowser("the viewer's times")) {
  const browser = await launchBrowser();
  const fromBoard = encodeRows(walk(), { time: true, names: ["time", ..."wxyz"], decimals: 2 });
  await inScratchFolder(async (cwd) =>
    printTable(`Milliseconds to plot four channels, in Chromium ${browser.version()}`, [
      await compare(browser, cwd, "from a board", fromBoard),
      await compare(browser, cwd, "from pack", pack(unpack(fromBoard))),
    ]),
  );
  await browser.close();
}
