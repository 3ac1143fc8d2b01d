// The report as one page, with no script and nothing to fetch.

import type { Analysis } from "./common/analysis";
import { barPlot, escapeMarkup, scatterPlot, signalPlot } from "./plots";
import {
  advice,
  adviceCode,
  candidateTable,
  channelTable,
  columnTable,
  errorTable,
  introduction,
} from "./wording";

const STYLE = `body{font:15px/1.5 sans-serif;max-width:760px;margin:2em auto;padding:0 12px;color:#222;background:#fff;overflow-wrap:anywhere}
h1{font-size:1.6em}svg{display:block;max-width:540px}div{overflow-x:auto}
table{border-collapse:collapse;width:100%;margin:1em 0}
th,td{padding:2px 8px;text-align:left;vertical-align:top;border-bottom:1px solid #e3e5e8;overflow-wrap:normal}
td:first-child{overflow-wrap:anywhere;min-width:5.5em}
pre{background:#f4f5f7;padding:1em;white-space:pre-wrap}
@media(max-width:520px){table{font-size:11px}th,td{padding:2px}pre{font-size:12px;padding:8px}}`;

const element = (tag: string, text: string): string => `<${tag}>${escapeMarkup(text)}</${tag}>`;

function table(rows: string[][]): string {
  const lines = rows.map(
    (row, index) => `<tr>${row.map((cell) => element(index ? "td" : "th", cell)).join("")}</tr>`,
  );
  return `<div><table>${lines.join("\n")}</table></div>`;
}

function channelSections(analysis: Analysis): string[] {
  const { channels } = analysis;
  if (channels.length === 0) return [];
  const bars = channels.map(({ name, fastBits, bestBits }) => ({
    name,
    values: [fastBits, bestBits] as [number, number],
  }));
  return [
    element("h2", "The signal"),
    signalPlot(channels),
    element("h2", "Bits for each channel"),
    element("p", "Each channel packed alone: level fast in grey, level best in blue."),
    barPlot("bits for each channel", bars),
    table(channelTable(analysis)),
  ];
}

function errorSection(analysis: Analysis): string[] {
  const { lossy } = analysis;
  if (!lossy) return [];
  const points = lossy.points.map(({ label, bits, error }) => ({ label, x: error, y: bits }));
  return [
    element("h2", "Rate against error"),
    scatterPlot(points, lossy.errorName, "bits a value", { joined: true }),
    table(errorTable(analysis)),
  ];
}

export function reportPage(analysis: Analysis): string {
  const code = adviceCode(analysis);
  const points = analysis.candidates.map(({ name, tableBytes, ratio, fits }) => ({
    label: name,
    x: tableBytes,
    y: ratio,
    isMuted: !fits,
  }));
  return [
    '<!doctype html><html lang="en"><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    '<meta name="viewport" content="width=device-width">',
    element("title", `Bitwring: ${analysis.file}`),
    `<style>${STYLE}</style>`,
    element("h1", analysis.file),
    `<p>${introduction(analysis).map(escapeMarkup).join("<br>")}</p>`,
    ...advice(analysis).map((sentence) => `<p>${element("strong", sentence)}</p>`),
    code === undefined ? "" : element("pre", code),
    ...(analysis.columns ? [element("h2", "Columns"), table(columnTable(analysis))] : []),
    element("h2", "Ratio against memory"),
    element("p", "Grey points need more room or time than the board has."),
    scatterPlot(points, "encoder tables, bytes", "ratio", { logX: true }),
    table(candidateTable(analysis)),
    ...channelSections(analysis),
    ...errorSection(analysis),
    "</html>\n",
  ].join("\n");
}
