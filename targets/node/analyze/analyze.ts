// Answers "what should I use?" by running the real codecs on the start of a file.

import { Log, Marker } from "../../../src/sensor/format";
import { conditionalEntropy, entropy } from "../../../src/signal/metrics";
import { type BoardName, BOARDS } from "../../quickjs/boards";
import { moduleText } from "../../quickjs/modules";
import { peekChunks } from "../../host/chunks";
import { DataError } from "../../host/errors";
import { formatNamed } from "../../host/formats/catalogue";
import { createJob } from "../../host/formats/job";
import { readImages } from "../../host/images/files/files";
import { surveyLog } from "../../host/log/read/survey";
import { logRows } from "../../host/log/read/unpack";
import { readTable, type TableOptions } from "../../host/table/read-table";
import { csvChunks } from "../../host/table/write-csv";
import type { Analysis, Candidate, Findings, RatedCandidate } from "./analysis";
import { tryCodecs } from "./codecs";
import { examineImage } from "./image";
import { examineLog } from "./log";

export interface AnalyzeOptions extends TableOptions {
  board: BoardName;
  as?: "log" | "image" | "bytes";
  /** Rows, pages or bytes a second. */
  rate?: number;
}

/** Of a longer log or file, only this much is measured. */
const SAMPLE_BYTES = 1 << 20;
/** A codec fits if it leaves at least this share of the heap, and of Storage, to the rest. */
const SHARE_LEFT = 0.5;
const IMAGE_SIGNATURE = /^(P[1245][\s#]|II[*+]\0|MM\0[*+]|GIF8[79]a)/;

function examineTable(
  sample: Uint8Array,
  isCut: boolean,
  options: AnalyzeOptions,
): Findings | undefined {
  if (sample[0] === Marker.ESCAPE && sample[1] === Marker.FRAME) {
    const { head } = peekChunks(
      csvChunks(logRows([sample], surveyLog([sample])), true),
      SAMPLE_BYTES,
    );
    return examineTable(head, head.length === SAMPLE_BYTES, { board: options.board });
  }
  const lastLineEnd = sample.lastIndexOf(10) + 1;
  // UTF-16 has one more byte to its line end, if the low one comes first.
  const text =
    isCut && lastLineEnd
      ? sample.subarray(0, lastLineEnd + (sample[lastLineEnd] === 0 ? lastLineEnd & 1 : 0))
      : sample;
  const table = readTable([text], options);
  const rows = [...table.rows];
  const filled = rows.filter(({ length }) => length > 0);
  const cells = filled.flat().filter((cell) => cell.trim() !== "");
  const isNumeric =
    3 * cells.filter((cell) => /^[\s\d.:/+TZe-]+$/i.test(cell)).length > cells.length;
  const fits = rows.every(({ length }) => length < Log.MAX_CHANNELS);
  return fits && (isNumeric || options.as) ? examineLog({ ...table, rows }, text) : undefined;
}

function examine(input: Iterable<Uint8Array>, options: AnalyzeOptions): Findings {
  const { head, chunks } = peekChunks(input, SAMPLE_BYTES + 1);
  if (head.length === 0) throw new DataError("it is empty, so there is nothing to measure");
  if (
    options.as
      ? options.as === "image"
      : IMAGE_SIGNATURE.test(Buffer.from(head.subarray(0, 8)).toString("latin1"))
  ) {
    const [page] = readImages(
      chunks,
      createJob(formatNamed("g4"), "encode", {}, { damaged: options.notice }),
    );
    return examineImage(page);
  }
  const sample = head.subarray(0, SAMPLE_BYTES);
  const isCut = head.length > SAMPLE_BYTES;
  let findings: Findings | undefined;
  try {
    if (options.as !== "bytes") findings = examineTable(sample, isCut, options);
  } catch (error) {
    if (options.as || !(error instanceof DataError)) throw error;
    if (/--/.test(error.message)) options.notice?.(`not taken for a table: ${error.message}`);
  }
  if (!findings && options.as === "log") throw new DataError("no column holds numbers");
  findings ??= {
    kind: "bytes",
    summary: "plain bytes",
    raw: sample,
    candidates: tryCodecs("bytes", sample),
    channels: [],
    items: { count: sample.length, unit: "bytes" },
  };
  return {
    ...findings,
    summary: findings.summary + (isCut ? ", from the first MiB of the file" : ""),
  };
}

export function analyze(
  file: string,
  input: Iterable<Uint8Array>,
  options: AnalyzeOptions,
): Analysis {
  const { raw, ...findings } = examine(input, options);
  const { count, unit } = findings.items;
  const duration = options.rate
    ? { seconds: count / options.rate, source: `${options.rate} ${unit} a second` }
    : findings.duration;
  const board = { name: options.board, ...BOARDS[options.board] };
  const rate = (candidate: Candidate): RatedCandidate => {
    const codeBytes = moduleText(candidate.module)!.length;
    const copies = Math.max(0, board.flashBytes - codeBytes) / candidate.bytes;
    return {
      ...candidate,
      ratio: raw.length / candidate.bytes,
      codeBytes,
      fits:
        candidate.tableBytes <= (1 - SHARE_LEFT) * board.heapBytes &&
        codeBytes <= (1 - SHARE_LEFT) * board.flashBytes,
      copies,
      days: duration && (copies * duration.seconds) / 86_400,
    };
  };
  const candidates = findings.candidates.map(rate).sort((a, b) => a.bytes - b.bytes);
  const usable = candidates.filter(({ fits, lossy, ratio }) => fits && !lossy && ratio > 1);
  const start = raw.subarray(0, SAMPLE_BYTES);
  return {
    ...findings,
    file,
    rawBytes: raw.length,
    entropy: { bytes: entropy(start), givenPrevious: conditionalEntropy(start) },
    duration,
    board,
    candidates,
    advice: usable.sort((a, b) => b.copies - a.copies)[0]?.name,
  };
}
