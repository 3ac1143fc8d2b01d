// The Bangle.js app's page in the App Loader: it lists, plots, downloads and erases logs.

import { button, element, saveFile } from "../viewer/dom";
import { Viewer } from "../viewer/viewer";
import { counted, sentence } from "../viewer/wording";
import { eraseLog, fetchLog, listLogs, type WatchLog } from "./watch";

const viewer = new Viewer();
const list = element("ul", "logs");
/** The watch takes one request at a time, so this is disabled during each. */
const controls = element("fieldset", "", list);
/** Bluetooth is slow, so a finished log is fetched once. */
const fetched = new Map<string, Uint8Array>();

const titleOf = ({ name }: WatchLog): string =>
  name.replace(/.*(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)$/, "20$1-$2-$3 $4:$5");

async function withWatch(work: () => Promise<unknown>): Promise<void> {
  controls.disabled = true;
  try {
    await work();
  } catch (error) {
    viewer.showError(sentence((error as Error).message));
  }
  controls.disabled = false;
}

async function bytesOf(log: WatchLog): Promise<Uint8Array> {
  const showProgress = (share: number): void =>
    viewer.showProgress(`Fetching ${titleOf(log)}`, share);
  showProgress(0);
  viewer.root.scrollIntoView({ block: "nearest" });
  const bytes = fetched.get(log.name) ?? (await fetchLog(log.name, showProgress));
  if (!log.isRecording) fetched.set(log.name, bytes);
  return bytes;
}

async function plot(log: WatchLog, content: Uint8Array): Promise<boolean> {
  const isShown = await viewer.open([{ name: `${log.name}.bwr`, content }], titleOf(log));
  viewer.root.scrollIntoView();
  return isShown;
}

async function saveCsv(log: WatchLog): Promise<void> {
  if (await plot(log, await bytesOf(log))) await viewer.download(log.name, "csv");
}

/** The file is saved first, so that even a log that cannot be shown can be kept. */
async function saveLog(log: WatchLog): Promise<void> {
  const bytes = await bytesOf(log);
  saveFile(`${log.name}.bwr`, "application/octet-stream", bytes as BlobPart);
  await plot(log, bytes);
}

async function erase(log: WatchLog): Promise<void> {
  viewer.showProgress(`Erasing ${titleOf(log)}`);
  await eraseLog(log.name);
  fetched.delete(log.name);
  await refresh();
}

function item(log: WatchLog): HTMLElement {
  const action = (text: string, work: (log: WatchLog) => Promise<unknown>): HTMLElement =>
    button(text, () => void withWatch(() => work(log)));
  const size = `${counted(log.bytes, "byte")}${log.isRecording ? ", recording" : ""}`;
  const row = element("li");
  const offer = (): void =>
    row.replaceChildren(
      element("span", "", element("b", "", titleOf(log)), ` ${size}`),
      action("Plot", async () => plot(log, await bytesOf(log))),
      action("CSV", saveCsv),
      action("Log file", saveLog),
      button("Erase", confirm),
    );
  const confirm = (): void =>
    row.replaceChildren(
      element("span", "", `Erase ${titleOf(log)} from the watch?`),
      action("Yes, erase", erase),
      button("Keep", offer),
    );
  offer();
  return row;
}

async function refresh(): Promise<void> {
  viewer.showProgress("Asking the watch for its logs");
  const logs = await listLogs();
  const none = "There are no logs. Open Bitwring on the watch, and turn on Record.";
  list.replaceChildren(...(logs.length > 0 ? logs.map(item) : [element("li", "", none)]));
  viewer.clear();
}

document.body.append(controls, viewer.root);

// The App Loader calls this once the page may talk to the watch.
Object.assign(window, { onInit: () => withWatch(refresh) });
