import type { BoardProfile } from "../../quickjs/boards";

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
}

export interface RatedCandidate extends Candidate {
  ratio: number;
  codeBytes: number;
  fits: boolean;
  /** How many files like this the board's Storage holds beside the code, and for how long. */
  copies: number;
  days?: number;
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
  setting: string;
  bits: number;
  error: number;
}

/** What one kind of input adds to the report. */
export interface Findings {
  kind: "log" | "bilevel" | "grey" | "bytes";
  /** A phrase on what was measured. */
  summary: string;
  /** Ratios are against these bytes. */
  raw: Uint8Array;
  candidates: Candidate[];
  channels: ChannelFacts[];
  lossy?: { errorName: string; points: ErrorPoint[] };
  /** How long the data took to record, and how that is known. */
  duration?: { seconds: number; source: string };
  /** Rows, pages or bytes: what `--rate` counts. */
  items: { count: number; unit: string };
}

export interface Analysis extends Omit<Findings, "raw" | "candidates"> {
  file: string;
  rawBytes: number;
  /** Bits a byte: alone, and given the byte before. */
  entropy: { bytes: number; givenPrevious: number };
  board: BoardProfile & { name: string };
  /** Smallest output first. */
  candidates: RatedCandidate[];
  /** The lossless one that fits and, with its own code, gets the most into Storage. */
  advice?: string;
}
