// Plots as SVG text.

import { scaleLinear, scaleLog } from "d3-scale";
import { area, line } from "d3-shape";

export interface Point {
  label: string;
  x: number;
  y: number;
  /** Drawn in the second colour. */
  isMuted?: boolean;
}

/** Text stays legible when this is scaled to a phone's width. */
const WIDTH = 380;
const [STRONG, MUTED, GRID] = ["#0b62a4", "#8a8f98", "#e3e5e8"];
const LETTER_WIDTH = 6.6;
const LINE_HEIGHT = 13;

export const escapeMarkup = (text: string): string =>
  text.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

const shortened = (label: string, most: number): string =>
  label.length > most ? `${label.slice(0, most - 1)}…` : label;

const text = (x: number, y: number, content: string, anchor = "start"): string =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${escapeMarkup(content)}</text>`;

const svg = (title: string, width: number, height: number, parts: string[]): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" role="img" aria-label="${escapeMarkup(title)}"` +
  ` font-family="sans-serif" font-size="12" fill="#222"><rect width="100%" height="100%" fill="#fff"/>${parts.join("")}</svg>`;

/** Puts each label beside its point, moved up or down until it is clear of all else. */
function placeLabels(spots: { x: number; y: number; label: string }[], width: number): string[] {
  const taken = spots.map(({ x, y }) => ({ left: x - 4, right: x + 4, y }));
  return spots.map(({ x, y, label }) => {
    const labelWidth = label.length * LETTER_WIDTH;
    const places = [0, -1, 1, -2, 2, -3, 3, -4, -5].flatMap((lines) =>
      [x + 8, x - 8 - labelWidth].map((left) => ({
        left,
        right: left + labelWidth,
        y: y + lines * LINE_HEIGHT,
      })),
    );
    const isClear = (place: (typeof taken)[0]): boolean =>
      place.left > 56 &&
      place.right < width &&
      taken.every(
        (other) =>
          Math.abs(other.y - place.y) >= LINE_HEIGHT - 2 ||
          other.left > place.right ||
          other.right < place.left,
      );
    const place = places.find(isClear) ?? places[0];
    taken.push(place);
    const isRight = place.left > x;
    const end = isRight ? place.left : place.right;
    const leader =
      place.y === y
        ? ""
        : `<path d="M${x.toFixed(1)},${y.toFixed(1)}L${end.toFixed(1)},${place.y.toFixed(1)}" stroke="${MUTED}"/>`;
    return leader + text(end, place.y + 4, label, isRight ? "start" : "end");
  });
}

export function scatterPlot(
  points: Point[],
  xName: string,
  yName: string,
  { width = WIDTH, logX = false, joined = false, levels = [] as Omit<Point, "x">[] } = {},
): string {
  const [height, left, bottom] = [360, 56, 316];
  const xs = points.map((point) => (logX ? Math.max(1, point.x) : point.x));
  const x = logX
    ? scaleLog([Math.min(...xs) / 1.5, Math.max(...xs) * 1.5], [left, width - 20])
    : scaleLinear([0, Math.max(...xs) * 1.05 || 1], [left, width - 20]);
  const y = scaleLinear([0, Math.max(...points.map((point) => point.y)) * 1.08 || 1], [bottom, 12]);
  const xTicks = x
    .ticks(width / 90)
    .filter((tick) => !logX || (width > WIDTH ? /^[13]/ : /^1/).test(String(tick)));
  const spots = points.map((point, at) => ({ ...point, x: x(xs[at]), y: y(point.y) }));
  return svg(`${yName} against ${xName}`, width, height, [
    ...y
      .ticks(6)
      .map(
        (tick) =>
          `<path d="M${left},${y(tick).toFixed(1)}H${width - 20}" stroke="${GRID}"/>${text(left - 6, y(tick) + 4, String(tick), "end")}`,
      ),
    ...xTicks.map((tick) => text(x(tick), bottom + 16, tick.toLocaleString("en"), "middle")),
    text(width / 2, height - 8, xName, "middle"),
    `<g transform="rotate(-90)">${text(-bottom / 2, 16, yName, "middle")}</g>`,
    joined
      ? `<path d="${line()(spots.map((spot) => [spot.x, spot.y]))}" fill="none" stroke="${STRONG}"/>`
      : "",
    ...levels.map(
      (level) =>
        `<path d="M${left},${y(level.y).toFixed(1)}H${width - 20}" stroke="${MUTED}" stroke-dasharray="4"/>` +
        text(width - 20, y(level.y) - 4, level.label, "end"),
    ),
    ...placeLabels(spots, width),
    ...spots.map(
      (spot) =>
        `<circle cx="${spot.x.toFixed(1)}" cy="${spot.y.toFixed(1)}" r="4" fill="${spot.isMuted ? MUTED : STRONG}"/>`,
    ),
  ]);
}

const NAME_WIDTH = 120;
const nameAt = (y: number, name: string): string =>
  text(NAME_WIDTH - 8, y, shortened(name, 16), "end");

/** Two bars for each name: a muted one above a strong one. */
export function barPlot(title: string, bars: { name: string; values: [number, number] }[]): string {
  const x = scaleLinear(
    [0, Math.max(...bars.flatMap(({ values }) => values)) || 1],
    [0, WIDTH - NAME_WIDTH - 50],
  );
  const parts = bars.flatMap(({ name, values }, row) => [
    nameAt(32 * row + 20, name),
    ...values.map((value, at) => {
      const top = 32 * row + 4 + 12 * at;
      const bar = `<rect x="${NAME_WIDTH}" y="${top}" width="${x(value).toFixed(1)}" height="11" fill="${at ? STRONG : MUTED}"/>`;
      return bar + text(NAME_WIDTH + x(value) + 4, top + 10, value.toFixed(2));
    }),
  ]);
  return svg(title, WIDTH, 32 * bars.length + 4, parts);
}

/** A strip for each signal, on its own scale, from the lowest and highest value of each stretch. */
export function signalPlot(signals: { name: string; outline: [number, number][] }[]): string {
  const parts = signals.flatMap(({ name, outline }, row) => {
    const [least, most] = [Math.min(...outline.flat()), Math.max(...outline.flat())];
    const x = scaleLinear([0, outline.length - 1], [NAME_WIDTH, WIDTH - 70]);
    const y = scaleLinear([least, most], [52 * row + 46, 52 * row + 6]);
    const band = area<[number, number]>(
      (_, at) => x(at),
      ([low]) => y(low),
      ([, high]) => y(high),
    ).digits(1);
    return [
      nameAt(52 * row + 30, name),
      `<path d="${band(outline)}" fill="${STRONG}" stroke="${STRONG}" stroke-width="0.7"/>`,
      text(WIDTH - 64, 52 * row + 16, String(Number(most.toPrecision(5)))),
      text(WIDTH - 64, 52 * row + 46, String(Number(least.toPrecision(5)))),
    ];
  });
  return svg("the signal", WIDTH, 52 * signals.length, parts);
}
