import { readFileSync } from "node:fs";
import { basename, extname } from "node:path";
import type { Command as Program } from "commander";
import { joinChunks } from "../../host/chunks";
import { UsageError } from "../../host/errors";
import { surveyLog } from "../../host/log/read/survey";
import { refuseToReplace, writeChunks } from "./common/files";
import { reportLosses, withLog } from "./common/log-inputs";
import { addOutputOptions, type OutputOptions } from "./common/output-options";

/** This file is built into dist/FORMAT/targets/node/cli. */
const EMPTY_PAGE = new URL("../../../../viewer.html", import.meta.url);
const PLACE_FOR_LOG = "<!-- log -->";
/** As base64, a larger log would come near the longest string that a browser can hold. */
const MOST_LOG_BYTES = 1 << 28;

const attribute = (text: string): string =>
  text.replace(/[&"<>]/g, (character) => `&#${character.charCodeAt(0)};`);

function logElement(log: Uint8Array, paths: string[]): string {
  const names = paths.map((path) => attribute(path === "-" ? "log" : basename(path)));
  const about = `data-name="${names[0].replace(/\.\d+$/, ".bwr")}" data-title="${names.join(", ")}"`;
  const base64 = Buffer.from(log).toString("base64");
  return `<script id="log" type="application/octet-stream" ${about}>${base64}</script>`;
}

async function view(paths: string[], { output, force }: OutputOptions): Promise<void> {
  if (!/^(\.html?)?$/i.test(extname(output)))
    throw new UsageError(`view writes HTML, not ${extname(output)}: name the output page.html`);
  refuseToReplace(output, force);
  async function writePage(inside: string): Promise<void> {
    const page = readFileSync(EMPTY_PAGE, "utf8").replace(PLACE_FOR_LOG, () => inside);
    await writeChunks(output, [Buffer.from(page)], force);
  }
  if (paths.length === 0) return writePage("");
  await withLog(paths, async (name, read) => {
    const log = joinChunks(read(), MOST_LOG_BYTES);
    const { losses } = surveyLog([log]);
    await writePage(logElement(log, paths));
    reportLosses(name, losses);
  });
}

export function addViewCommand(program: Program): void {
  addOutputOptions(program.command("view"))
    .description("write a page that plots a sensor log, and works offline")
    .argument("[log...]", "logs to join and put in the page; without any, drop logs on it later")
    .action(view);
}
