// One channel's plot.

import uPlot from "uplot";
import type { Mark } from "../worker/timeline";
import { type Axis, firstIndex, type Range } from "./axis";
import { addGestures } from "./gestures";
import { pointsOf } from "./points";
import { shortNumber } from "./wording";

export interface PlotOwner {
  axis: Axis;
  marks: Mark[];
  /** Is asked to change the range that all plots show. */
  move(change: (range: Range) => Range): void;
  point(position: number): void;
}

const HEIGHT = 170;
/** The same in all plots, so that they line up. It holds a longitude with six decimals. */
const VALUE_AXIS_WIDTH = 76;
const LONGEST_LABEL = 11;
/** With fewer points than this for each pixel, each gets a dot. */
const DOTS_PER_PIXEL = 0.1;

const LEAST_MARK_WIDTHS = { gap: 1, restart: 2, loss: 3 };

const SECOND = 1000;
const DAY = 86_400 * SECOND;
const DATE = "\n{YYYY}-{MM}-{DD}";
/** uPlot's table: from a tick's length up, its label, and what to add at a new year, month or day. */
const TIME_LABELS = [
  [365 * DAY, "{YYYY}", null, null, null, null, null, null, 1],
  [28 * DAY, "{MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [DAY, "{D} {MMM}", "\n{YYYY}", null, null, null, null, null, 1],
  [60 * SECOND, "{HH}:{mm}", DATE, null, DATE, null, null, null, 1],
  [SECOND, "{HH}:{mm}:{ss}", DATE, null, DATE, null, null, null, 1],
  [1, "{HH}:{mm}:{ss}.{fff}", DATE, null, DATE, null, null, null, 1],
];

function valueLabel(value: number): string {
  const text = shortNumber(value);
  return text.length > LONGEST_LABEL ? value.toExponential(4) : text;
}

function positionLabels({ kind, isClock }: Axis): uPlot.Axis.Values {
  if (kind === "daytime") return TIME_LABELS.slice(-3).map((labels) => labels.slice(0, 2));
  if (isClock) return TIME_LABELS;
  return (_, ticks) =>
    ticks.map((tick) => {
      if (kind === "elapsed") return `${shortNumber(tick / SECOND)} s`;
      if (kind === "unitless") return shortNumber(tick);
      return Number.isInteger(tick) ? tick.toLocaleString("en") : "";
    });
}

/** A value with none beside it has no line, so it needs a dot. */
function dotted(chart: uPlot): number[] | null {
  const values = chart.data[1];
  if (values.length < DOTS_PER_PIXEL * chart.width) return null;
  return Array.from(values.keys()).filter(
    (at) => values[at] !== null && (values[at - 1] ?? values[at + 1] ?? null) === null,
  );
}

export class Plot {
  private chart: uPlot | undefined;
  private range: Range = [0, 1];
  private readonly style: CSSStyleDeclaration;

  constructor(
    private readonly area: HTMLElement,
    private readonly values: Float64Array,
    private readonly owner: PlotOwner,
  ) {
    area.style.height = `${HEIGHT}px`;
    this.style = getComputedStyle(area);
  }

  draw(range: Range, width: number): void {
    if (range === this.range && width === this.chart?.width) return;
    this.range = range;
    const { axis, marks } = this.owner;
    const points = pointsOf(this.values, marks, axis, range, Math.max(1, width - VALUE_AXIS_WIDTH));
    if (!this.chart) {
      this.chart = new uPlot(this.options(width), points, this.area);
      addGestures(this.chart.over, (change) => this.owner.move(change));
      return;
    }
    if (width !== this.chart.width) this.chart.setSize({ width, height: HEIGHT });
    this.chart.setData(points);
  }

  destroy(): void {
    this.chart?.destroy();
  }

  private colour(name: string): string {
    return this.style.getPropertyValue(`--${name}`);
  }

  private options(width: number): uPlot.Options {
    const { owner } = this;
    const { kind, isClock } = owner.axis;
    const lines = { stroke: () => this.colour("grid"), width: 1 };
    const look = {
      stroke: () => this.colour("faint"),
      font: "11px system-ui, sans-serif",
      grid: lines,
      ticks: { ...lines, size: 4 },
      gap: 3,
    };
    const line = (): string => this.colour("line");
    return {
      width,
      height: HEIGHT,
      ms: 1,
      tzDate: (time) => (kind === "utc" ? new Date(time) : uPlot.tzDate(new Date(time), "Etc/UTC")),
      legend: { show: false },
      scales: { x: { time: isClock, range: () => this.range } },
      axes: [
        { ...look, size: 38, space: 84, values: positionLabels(owner.axis) },
        { ...look, size: VALUE_AXIS_WIDTH, values: (_, ticks) => ticks.map(valueLabel) },
      ],
      series: [
        {},
        { stroke: line, width: 1, points: { show: true, size: 4, fill: line, filter: dotted } },
      ],
      cursor: {
        y: false,
        points: { show: false },
        drag: { setScale: false, dist: 4 },
        sync: { key: "plots", filters: { pub: (type) => type === "mousemove" } },
        bind: { dblclick: () => () => (owner.move(() => owner.axis.whole), null) },
      },
      hooks: {
        drawAxes: [(chart) => this.drawMarks(chart)],
        setCursor: [
          (chart) => {
            const { left = -1 } = chart.cursor;
            if (left >= 0) owner.point(chart.posToVal(left, "x"));
          },
        ],
        setSelect: [
          (chart) => {
            const { left, width: length } = chart.select;
            const chosen: Range = [chart.posToVal(left, "x"), chart.posToVal(left + length, "x")];
            chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
            if (length > 0) owner.move(() => chosen);
          },
        ],
      },
    };
  }

  /** A gap or a loss is a band between its two rows. A restart is a line at its first row. */
  private drawMarks(chart: uPlot): void {
    const { axis, marks } = this.owner;
    const { ctx, bbox } = chart;
    const [from, to] = this.range;
    const [first, end] = axis.rowsIn(this.range);
    function pixelOf(row: number): number {
      const position = axis.at(Math.max(0, Math.min(row, lastRow)));
      const share = Math.max(0, Math.min((position - from) / (to - from), 1));
      return Math.round(bbox.left + share * bbox.width);
    }
    const lastRow = this.values.length - 1;
    const drawnTo = { gap: 0, loss: 0, restart: 0 };
    ctx.save();
    let index = firstIndex(marks.length, (each) => marks[each].row >= first);
    for (; index < marks.length && marks[index].row <= end; index++) {
      const { row, kind } = marks[index];
      if (kind === "restart" && row === end) continue;
      const right = pixelOf(row);
      if (right <= drawnTo[kind]) continue;
      drawnTo[kind] = right;
      const least = Math.round(devicePixelRatio * LEAST_MARK_WIDTHS[kind]);
      const width = Math.max(least, kind === "restart" ? 0 : right - pixelOf(row - 1));
      ctx.fillStyle = this.colour(kind);
      ctx.fillRect(right - width, bbox.top, width, bbox.height);
    }
    ctx.restore();
  }
}
