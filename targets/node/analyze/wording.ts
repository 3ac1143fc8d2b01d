// The report's sentences and tables, for the terminal and the page alike.

import { kindInWords } from "../../host/table/columns/classify";
import type { Analysis, RatedCandidate } from "./common/analysis";
import { MOST_CPU_SHARE } from "./common/cpu";
import { roundedInward } from "./log/pasted-lines";

export const rounded = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3)));

const percent = (share: number): string => (share < 0.001 ? "<0.1%" : `${rounded(100 * share)}%`);

function span(days: number): string {
  if (days >= 2) return `${rounded(days)} days`;
  return 24 * days >= 2 ? `${rounded(24 * days)} hours` : `${rounded(1440 * days)} minutes`;
}

export function introduction({ summary, rawBytes, entropy, board, duration }: Analysis): string[] {
  return [
    `Measured: ${summary}, ${rounded(rawBytes)} bytes.`,
    `Entropy: ${entropy.bytes.toFixed(2)} bits a byte, ${entropy.givenPrevious.toFixed(2)} given the byte before.`,
    `Board: ${board.name}, with ${rounded(board.heapBytes)} bytes of memory and ${rounded(board.flashBytes)} of Storage.`,
    ...(duration ? [`Days and CPU are at the rate of ${duration.source}.`] : []),
  ];
}

function loggerAdvice(
  { name, trial, days = 0, cpuMs, cpuShare = 0 }: RatedCandidate,
  { csvLineMs }: Analysis,
): string[] {
  const { rows, quota, isScaled } = trial!;
  return [
    `Use ${name}. The lines below last ${span(days)}: in the simulator, ${rounded(rows)} rows ${isScaled ? "would fill" : "filled"} their ${rounded(quota)} bytes.`,
    ...(cpuMs && csvLineMs
      ? [
          `A row takes about ${rounded(cpuMs)} ms of CPU, ${percent(cpuShare)} of the time at this rate. A CSV line takes ${rounded(csvLineMs)} ms.`,
        ]
      : []),
  ];
}

function whyNothing({ candidates, board, items, kind }: Analysis): string {
  const useful = candidates.filter(({ lossy, ratio, trial }) =>
    kind === "log" ? trial : !lossy && ratio > 1,
  );
  const [quickest] = useful.sort((a, b) => (a.cpuShare ?? Infinity) - (b.cpuShare ?? Infinity));
  if (quickest?.trial?.failure)
    return `The logger does not run on a ${board.name} with these rows: ${quickest.trial.failure}`;
  if (quickest?.cpuMs && quickest.cpuShare! > MOST_CPU_SHARE) {
    const rate = rounded((1000 * MOST_CPU_SHARE) / quickest.cpuMs);
    return `A ${board.name} cannot keep up at this rate. The quickest, ${quickest.name}, manages about ${rate} ${items.unit} a second in half of its time.`;
  }
  return `No codec that fits a ${board.name} makes this smaller without loss.`;
}

const advised = ({ candidates, advice: name }: Analysis): RatedCandidate | undefined =>
  candidates.find((candidate) => candidate.name === name);

export function advice(analysis: Analysis): string[] {
  const candidate = advised(analysis);
  if (!candidate) return [whyNothing(analysis)];
  if (candidate.trial) return loggerAdvice(candidate, analysis);
  return [`Use ${candidate.name}: of the lossless codecs that fit, it stores the most.`];
}

export const adviceCode = (analysis: Analysis): string | undefined => advised(analysis)?.code;

export function columnTable({ columns = [] }: Analysis): string[][] {
  return [
    ["column", "taken for", "resolution", "range"],
    ...columns.map((column) => [
      column.name,
      kindInWords(column),
      `${column.resolution ?? ""}${column.isRounded ? " (rounds)" : ""}`,
      column.range?.map(roundedInward).join(" to ") ?? "",
    ]),
  ];
}

export function candidateTable({ candidates, duration, kind }: Analysis): string[][] {
  const holds = duration ? "days" : kind === "bytes" ? "copies" : "pages";
  const hasCpu = candidates.some(({ cpuShare }) => cpuShare !== undefined);
  return [
    ["codec", "bytes", "ratio", "tables", "code", ...(hasCpu ? ["CPU"] : []), "fits", holds],
    ...candidates.map(
      ({ name, lossy, bytes, ratio, tableBytes, codeBytes, cpuShare, fits, days, copies }) => [
        lossy ? `${name} (lossy)` : name,
        rounded(bytes),
        ratio.toFixed(2),
        rounded(tableBytes),
        rounded(codeBytes),
        ...(hasCpu ? [cpuShare === undefined ? "-" : percent(cpuShare)] : []),
        fits ? "yes" : "no",
        rounded(days ?? copies),
      ],
    ),
  ];
}

export function channelTable({ channels }: Analysis): string[][] {
  return [
    ["bits a value", "entropy", "of changes", "fast", "best"],
    ...channels.map(({ name, entropy, changeEntropy, fastBits, bestBits }) => [
      name,
      ...[entropy, changeEntropy, fastBits, bestBits].map((bits) => bits.toFixed(2)),
    ]),
  ];
}

/** The flags come last, since they may be long. */
export function errorTable({ lossy }: Analysis): string[][] {
  const rows =
    lossy?.points.map(({ setting, bits, error }) => [bits.toFixed(2), rounded(error), setting]) ??
    [];
  return [["bits a value", lossy?.errorName ?? "", "with"], ...rows];
}
