// The report's sentences and tables, for the terminal and the page alike.

import type { Analysis } from "./analysis";

export const rounded = (value: number): string =>
  value >= 100 ? Math.round(value).toLocaleString("en") : String(Number(value.toPrecision(3)));

export function introduction({ summary, rawBytes, entropy, board, duration }: Analysis): string[] {
  return [
    `Measured: ${summary}, ${rounded(rawBytes)} bytes.`,
    `Entropy: ${entropy.bytes.toFixed(2)} bits a byte, ${entropy.givenPrevious.toFixed(2)} given the byte before.`,
    `Board: ${board.name}, with ${rounded(board.heapBytes)} bytes of memory and ${rounded(board.flashBytes)} of Storage.`,
    ...(duration ? [`Days are for all of Storage, at the rate of ${duration.source}.`] : []),
  ];
}

export function advice({ advice: name, board }: Analysis): string {
  if (name === undefined)
    return `No codec that fits a ${board.name} makes this smaller without loss.`;
  const caveat = name === "log, best" ? " Level fast is several times quicker." : "";
  return `Use ${name}: of the lossless codecs that fit, it stores the most.${caveat}`;
}

export function candidateTable({ candidates, duration, kind }: Analysis): string[][] {
  const holds = duration ? "days" : kind === "bytes" ? "copies" : "pages";
  return [
    ["codec", "bytes", "ratio", "tables", "code", "fits", holds],
    ...candidates.map(
      ({ name, lossy, bytes, ratio, tableBytes, codeBytes, fits, days, copies }) => [
        lossy ? `${name} (lossy)` : name,
        rounded(bytes),
        ratio.toFixed(2),
        rounded(tableBytes),
        rounded(codeBytes),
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

export function errorTable({ lossy }: Analysis): string[][] {
  const rows =
    lossy?.points.map(({ setting, bits, error }) => [setting, bits.toFixed(2), rounded(error)]) ??
    [];
  return [["with loss", "bits a value", lossy?.errorName ?? ""], ...rows];
}

export const adviceCode = ({ candidates, advice: name }: Analysis): string | undefined =>
  candidates.find((candidate) => candidate.name === name)?.code;
