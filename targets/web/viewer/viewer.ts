// Shows a log: its summary, its plots and its downloads. The page and the Bangle.js app both use it.

import styles from "bundled:styles";
import type { TextFormat } from "../../host/log/unpack/log-text";
import type { LogFile, OpenedLog } from "../worker/protocol";
import { Decoder } from "./decoder";
import { button, element, saveFile } from "./dom";
import { Plots } from "./plots";
import { channelTable, overview, rowTable } from "./summary";
import { sentence } from "./wording";

const MEDIA_TYPES: Record<TextFormat, string> = { csv: "text/csv", jsonl: "application/jsonl" };

function messageBox(
  kind: "error" | "notice",
  heading: string,
  messages: string[] = [],
): HTMLElement {
  const items = messages.map((message) => element("li", "", sentence(message)));
  const box = element("div", `message ${kind}`, heading);
  if (items.length > 0) box.append(element("ul", "", ...items));
  box.role = kind === "error" ? "alert" : "status";
  return box;
}

export class Viewer {
  /** Its `data-state` is empty, loading, shown or failed. */
  readonly root = element("div", "viewer");
  private readonly decoder = new Decoder();
  private readonly status = element("div");
  private plots: Plots | undefined;
  /** Counts what has been shown, so that a slow log cannot replace one that was opened after it. */
  private turn = 0;

  constructor() {
    document.head.append(element("style", "", styles));
    this.clear();
  }

  clear(): void {
    this.show("empty");
  }

  showProgress(text: string, share?: number): void {
    const bar = element("progress");
    if (share !== undefined) bar.value = share;
    this.show("loading", element("p", "", text, bar));
  }

  showError(message: string): void {
    this.show("failed", messageBox("error", message));
  }

  /** Several files are joined. Resolves to whether the log is now shown. */
  async open(files: LogFile[], title = files.map(({ name }) => name).join(", ")): Promise<boolean> {
    this.showProgress(`Reading ${title}`);
    const turn = this.turn;
    try {
      const log = await this.decoder.open(files);
      if (turn !== this.turn) return false;
      this.showLog(log, title, files[0].name.replace(/\.[^.]*$/, ""));
      return true;
    } catch (error) {
      const { message } = error as Error;
      if (turn === this.turn) this.showError(`${title} cannot be shown. ${sentence(message)}`);
      return false;
    }
  }

  private show(state: string, ...content: Node[]): void {
    this.turn++;
    this.plots?.destroy();
    this.plots = undefined;
    this.status.replaceChildren();
    this.root.dataset.state = state;
    this.root.replaceChildren(...content);
  }

  private showLog(log: OpenedLog, title: string, stem: string): void {
    const { rows, losses, notices } = log.data;
    let rowsInView: [number, number] = [0, rows];
    const downloadView = button("Download rows in view", () => {
      void this.download(`${stem}-rows-${rowsInView[0] + 1}-${rowsInView[1]}`, "csv", rowsInView);
    });
    const firstRows = element("div");
    const plotArea = element("div");
    const onMove = (inView: [number, number]): void => {
      rowsInView = inView;
      downloadView.disabled = inView[1] - inView[0] === rows;
      firstRows.replaceChildren(rowTable(log, inView));
    };
    const plotBy = (byTime: boolean): void => {
      this.plots?.destroy();
      this.plots = new Plots(log, byTime, onMove);
      plotArea.append(this.plots.root);
      this.plots.move((range) => range);
    };
    const byRow = element("input");
    byRow.type = "checkbox";
    byRow.onchange = () => plotBy(!byRow.checked);

    const damage = losses.map(({ message }) => message);
    this.show(
      "shown",
      element("h2", "", title),
      overview(log),
      ...(damage.length
        ? [messageBox("error", "This log is damaged. Its good rows are shown.", damage)]
        : []),
      ...notices.map((notice) => messageBox("notice", sentence(notice))),
      element(
        "div",
        "actions",
        button("Download CSV", () => void this.download(stem, "csv")),
        button("Download JSON Lines", () => void this.download(stem, "jsonl")),
        downloadView,
        log.timeline.positions ? element("label", "", byRow, "Plot by row number") : "",
      ),
      this.status,
      plotArea,
      element("h3", "", "Channels"),
      channelTable(log),
      element("h3", "", "First rows in view"),
      firstRows,
    );
    if (rows > 0) plotBy(true);
  }

  async download(stem: string, format: TextFormat, rows?: [number, number]): Promise<void> {
    const name = `${stem}.${format}`;
    this.status.replaceChildren(element("p", "", `Writing ${name}`, element("progress")));
    try {
      const { text, notices } = await this.decoder.download({ format, rows });
      saveFile(name, MEDIA_TYPES[format], text);
      this.status.replaceChildren(...notices.map((each) => messageBox("notice", sentence(each))));
    } catch (error) {
      this.status.replaceChildren(messageBox("error", sentence((error as Error).message)));
    }
  }
}
