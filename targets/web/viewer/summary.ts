// What the page says of a log in words and tables.

import type { OpenedLog } from "../worker/protocol";
import type { Mark } from "../worker/timeline";
import { element, table } from "./dom";
import { cellText, columnName, counted, durationText, shortNumber, timeText } from "./wording";

const ROWS_LISTED = 10;
const MEAN_DIGITS = 7;
const MARK_NAMES: Record<Mark["kind"], string> = {
  gap: "gap",
  restart: "restart",
  loss: "damaged place",
};

function spanText({ data, timeline: { positions } }: OpenedLog): string {
  if (!positions) return data.times && data.rows > 1 ? "The times are not in order." : "";
  const [first, last] = [positions[0], positions[data.rows - 1]];
  const zone =
    data.clock === "utc" ? `, ${Intl.DateTimeFormat().resolvedOptions().timeZone} time` : "";
  const ends = `${timeText(first, data.clock)} to ${timeText(last, data.clock)}`;
  const duration = data.clock === "unitless" ? "" : ` (${durationText(last - first)})`;
  return `From ${ends}${zone}${duration}.`;
}

export function overview(log: OpenedLog): HTMLElement {
  const { rows, names, info } = log.data;
  const size = `${counted(rows, "row")} of ${counted(names.length, "channel")} in ${counted(info.bytes, "byte")}.`;
  const key = Object.entries(MARK_NAMES).flatMap(([kind, name]) => {
    const count = log.timeline.marks.filter((mark) => mark.kind === kind).length;
    return count ? element("span", `key ${kind}`, counted(count, name)) : [];
  });
  return element("p", "overview", `${size} ${spanText(log)} `, ...key);
}

export function channelTable({ data, statistics }: OpenedLog): HTMLElement {
  const rows = statistics.map(({ count, least, most, mean }, column) => [
    columnName(data, column),
    count.toLocaleString("en"),
    ...(count ? [String(least), shortNumber(mean, MEAN_DIGITS), String(most)] : ["", "", ""]),
    data.maxErrors[column] ? `±${data.maxErrors[column]}` : "exact",
  ]);
  return table(["channel", "numbers", "least", "mean", "most", "error"], rows);
}

/** The first few of the rows from `first` up to `end`, text cells too. */
export function rowTable({ data }: OpenedLog, [first, end]: [number, number]): HTMLElement {
  const rows = Array.from({ length: Math.min(ROWS_LISTED, end - first) }, (_, index) => {
    const row = first + index;
    return [
      (row + 1).toLocaleString("en"),
      ...(data.times ? [timeText(data.times[row], data.clock)] : []),
      ...data.names.map((_, column) => cellText(data, column, row)),
    ];
  });
  const names = data.names.map((_, column) => columnName(data, column));
  return table(["row", ...(data.times ? ["time"] : []), ...names], rows);
}
