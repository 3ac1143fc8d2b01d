// The plots of all channels, which zoom together, and the buttons that move them.

import type { OpenedLog } from "../worker/protocol";
import type { Mark } from "../worker/timeline";
import { Axis, type Range } from "./axis";
import { button, element } from "./dom";
import { panned, zoomed } from "./gestures";
import { Plot, type PlotOwner } from "./plot";
import { cellText, columnName, timeText } from "./wording";

/** Of a log with more channels, the rest are drawn only while they are near the screen. */
const ALWAYS_DRAWN = 24;

export class Plots implements PlotOwner {
  readonly root = element("section", "plots");
  readonly axis: Axis;
  readonly marks: Mark[];
  range: Range;
  private readonly plots = new Map<Element, Plot>();
  private readonly drawn = new Set<Plot>();
  private readonly readings = new Map<number, HTMLElement>();
  private readonly place = element("span", "place", "Drag across a plot, or pinch it, to zoom.");
  private readonly sizes = new ResizeObserver(() => this.draw());
  private readonly nearScreen = new IntersectionObserver((entries) => this.noteNear(entries), {
    rootMargin: "100%",
  });

  /** `onMove` is told the rows in view: the first, and the one after the last. */
  constructor(
    private readonly log: OpenedLog,
    byTime: boolean,
    private readonly onMove: (rows: [number, number]) => void,
  ) {
    this.axis = new Axis(log, byTime);
    this.marks = log.timeline.marks;
    this.range = this.axis.whole;
    this.root.append(this.controls());
    log.statistics.forEach(({ count }, column) => {
      if (count > 0) this.root.append(this.channel(column));
    });
    this.sizes.observe(this.root);
  }

  move(change: (range: Range) => Range): void {
    this.range = this.axis.allowed(change(this.range));
    this.draw();
    this.onMove(this.axis.rowsIn(this.range));
  }

  point(position: number): void {
    const { data } = this.log;
    const row = this.axis.nearestRow(position);
    const time = data.times ? timeText(data.times[row], data.clock) : "";
    this.place.textContent = `row ${(row + 1).toLocaleString("en")}${time && `, ${time}`}`;
    for (const [column, reading] of this.readings)
      reading.textContent = cellText(data, column, row) || "missing";
  }

  destroy(): void {
    this.sizes.disconnect();
    this.nearScreen.disconnect();
    for (const plot of this.plots.values()) plot.destroy();
    this.root.remove();
  }

  private draw(): void {
    const width = this.root.clientWidth;
    if (width > 0) for (const plot of this.drawn) plot.draw(this.range, width);
  }

  private noteNear(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries)
      this.drawn[isIntersecting ? "add" : "delete"](this.plots.get(target)!);
    this.draw();
  }

  private controls(): HTMLElement {
    const moving = (text: string, label: string, change: (range: Range) => Range): HTMLElement =>
      button(text, () => this.move(change), label);
    return element(
      "div",
      "controls",
      moving("+", "Zoom in", (range) => zoomed(range, 1 / 2)),
      moving("−", "Zoom out", (range) => zoomed(range, 2)),
      moving("←", "Earlier", (range) => panned(range, -1 / 2)),
      moving("→", "Later", (range) => panned(range, 1 / 2)),
      moving("All", "Show all", () => this.axis.whole),
      this.place,
    );
  }

  private channel(column: number): HTMLElement {
    const area = element("div");
    const plot = new Plot(area, this.log.data.values[column], this);
    if (this.plots.size < ALWAYS_DRAWN) this.drawn.add(plot);
    else this.nearScreen.observe(area);
    this.plots.set(area, plot);
    const reading = element("span", "reading");
    this.readings.set(column, reading);
    const name = element("span", "name", columnName(this.log.data, column));
    return element("figure", "", element("figcaption", "", name, reading), area);
  }
}
