import type { ColumnKind } from "../../../host/table/columns/classify";
import type { BoardProfile } from "../../../quickjs/boards";

/** One way to compress the file. */
export interface Candidate {
  name: string;
  lossy: boolean;
  bytes: number;
  /** The encoder's tables. */
  tableBytes: number;
  /** The Espruino module that holds the encoder. */
  module: string;
  /** A few lines that use it on a board. */
  code: string;
  /** The board's time for one of the `items`. Absent where it is not known. */
  cpuMs?: number;
  /** For a logger: the same where it has no native code, as in an emulator. */
  scriptCpuMs?: number;
  /** For a logger: what its lines did in the simulator. */
  trial?: Trial;
}

export interface Trial {
  /** How many rows it takes to fill the quota. */
  rows: number;
  quota: number;
  /** True if the run ended before the log was full, and `rows` is in proportion. */
  isScaled: boolean;
  /** Why the lines do not run on this board. */
  failure?: string;
}

export interface RatedCandidate extends Candidate {
  ratio: number;
  codeBytes: number;
  /** Whether the board has room for it, and time at this rate. */
  fits: boolean;
  /** The share of the board's time that it takes at this rate. */
  cpuShare?: number;
  /** How many files like this the board's Storage holds beside the code, and for how long. */
  copies: number;
  days?: number;
}

export interface ColumnFacts {
  name: string;
  kind: ColumnKind;
  markers: number[];
  /** The rest is for a column that the pasted lines log: its index in `record`'s list. */
  reading?: number;
  resolution?: number;
  range?: [number, number];
  /** Whether the file has digits below the resolution. */
  isRounded?: boolean;
}

export interface ChannelFacts {
  name: string;
  /** In bits a value: the entropy of the values and of their changes, and the cost at each level. */
  entropy: number;
  changeEntropy: number;
  fastBits: number;
  bestBits: number;
  /** The lowest and highest value of each of a few hundred stretches. */
  outline: [number, number][];
}

export interface ErrorPoint {
  /** The flags that give it, as they are to be typed. */
  setting: string;
  /** For a plot. */
  label: string;
  bits: number;
  error: number;
}

/** What one kind of input adds to the report. */
export interface Findings {
  kind: "log" | "waveform" | "bilevel" | "grey" | "bytes";
  /** A phrase on what was measured. */
  summary: string;
  /** Ratios are against these bytes. */
  raw: Uint8Array;
  candidates: Candidate[];
  columns?: ColumnFacts[];
  channels: ChannelFacts[];
  lossy?: { errorName: string; points: ErrorPoint[] };
  /** How long the data took to record, and how that is known. */
  duration?: { seconds: number; source: string };
  /** Rows, pages or bytes: what `--rate` counts. */
  items: { count: number; unit: string };
  /** The board's time to write a row to Storage as a line of CSV. */
  csvLineMs?: number;
}

export interface Analysis extends Omit<Findings, "raw" | "candidates"> {
  file: string;
  rawBytes: number;
  /** Bits a byte: alone, and given the byte before. */
  entropy: { bytes: number; givenPrevious: number };
  board: BoardProfile & { name: string };
  /** Smallest output first. */
  candidates: RatedCandidate[];
  /** The lossless one that fits and gets the most into Storage. */
  advice?: string;
}
