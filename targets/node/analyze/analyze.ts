// Answers "what should I use?" by running the real codecs on the start of a file.

import { Marker } from "../../../src/sensor/format";
import { conditionalEntropy, entropy } from "../../../src/signal/metrics";
import { type BoardName, BOARDS } from "../../quickjs/boards";
import { moduleText } from "../../quickjs/modules";
import { peekChunks } from "../../host/chunks";
import { DataError } from "../../host/errors";
import { formatNamed } from "../../host/formats/catalogue";
import { createJob } from "../../host/formats/job";
import { readPictures } from "../../host/images/files/files";
import { surveyLog } from "../../host/log/read/survey";
import { logRows } from "../../host/log/read/unpack";
import { isWav } from "../../host/lossy/wav";
import type { ColumnOptions } from "../../host/table/columns/overrule";
import { readTable, type TableOptions } from "../../host/table/read-table";
import { csvChunks } from "../../host/table/write-csv";
import type { Analysis, Candidate, Findings, RatedCandidate } from "./common/analysis";
import { tryCodecs } from "./common/codecs";
import { codecMs, MOST_CPU_SHARE } from "./common/cpu";
import { examineImage } from "./image";
import { examineLog } from "./log/examine-log";
import { examineWaveform } from "./waveform";

export interface AnalyzeOptions extends TableOptions, ColumnOptions {
  board: BoardName;
  as?: "log" | "image" | "bytes";
  /** Rows, pages or bytes a second. */
  rate?: number;
}

/** Of a longer log or file, only this much is measured. */
const SAMPLE_BYTES = 1 << 20;
/** A codec fits if it leaves at least this share of the heap, and of Storage, to the rest. */
const SHARE_LEFT = 0.5;
/**
 * Level best gains little, and is hundreds of times slower wherever native code is off. So it is
 * advised only if it would take no more than this share of the time even there.
 */
const BEST_SCRIPT_SHARE = 0.1;
const IMAGE_SIGNATURE = /^(P[1-6][\s#]|II[*+]\0|MM\0[*+]|GIF8[79]a|\x89PNG|\xff\xd8\xff)/;

async function examineTable(
  sample: Uint8Array,
  isCut: boolean,
  options: AnalyzeOptions,
): Promise<Findings | undefined> {
  if (sample[0] === Marker.ESCAPE && sample[1] === Marker.FRAME) {
    const { head } = peekChunks(
      csvChunks(logRows([sample], surveyLog([sample])), true),
      SAMPLE_BYTES,
    );
    return examineTable(head, head.length === SAMPLE_BYTES, {
      ...options,
      delimiter: ",",
      decimal: "point",
      encoding: "utf-8",
    });
  }
  const lastLineEnd = sample.lastIndexOf(10) + 1;
  // UTF-16 has one more byte to its line end, if the low one comes first.
  const text =
    isCut && lastLineEnd
      ? sample.subarray(0, lastLineEnd + (sample[lastLineEnd] === 0 ? lastLineEnd & 1 : 0))
      : sample;
  const table = readTable([text], options);
  const isStated = options.as !== undefined;
  return examineLog({ ...table, rows: [...table.rows] }, text, { ...options, isStated });
}

async function examine(input: Iterable<Uint8Array>, options: AnalyzeOptions): Promise<Findings> {
  const { head, chunks } = peekChunks(input, SAMPLE_BYTES + 1);
  if (head.length === 0) throw new DataError("it is empty, so there is nothing to measure");
  if (
    options.as
      ? options.as === "image"
      : IMAGE_SIGNATURE.test(Buffer.from(head.subarray(0, 8)).toString("latin1"))
  ) {
    const [page] = readPictures(
      chunks,
      createJob(formatNamed("g4"), "encode", {}, { damaged: options.notice }),
    );
    return examineImage(page);
  }
  const sample = head.subarray(0, SAMPLE_BYTES);
  const isCut = head.length > SAMPLE_BYTES;
  let findings: Findings | undefined;
  try {
    if (!options.as && isWav(sample)) findings = examineWaveform(sample);
    else if (options.as !== "bytes") findings = await examineTable(sample, isCut, options);
  } catch (error) {
    if (options.as || !(error instanceof DataError)) throw error;
    if (/--|WAV/.test(error.message)) options.notice?.(`taken for plain bytes: ${error.message}`);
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

function isAdvisable(candidate: RatedCandidate, kind: Findings["kind"], itemMs: number): boolean {
  const { name, fits, lossy, ratio, trial, scriptCpuMs = 0 } = candidate;
  if (kind !== "log") return fits && !lossy && ratio > 1;
  // Only the logger's lines store rows; the other codecs are shown for comparison.
  return fits && !!trial && (name !== "log, best" || scriptCpuMs <= BEST_SCRIPT_SHARE * itemMs);
}

export async function analyze(
  file: string,
  input: Iterable<Uint8Array>,
  options: AnalyzeOptions,
): Promise<Analysis> {
  const { raw, ...findings } = await examine(input, options);
  const { count, unit } = findings.items;
  const duration = options.rate
    ? { seconds: count / options.rate, source: `${options.rate} ${unit} a second` }
    : findings.duration;
  const itemMs = duration ? (1000 * duration.seconds) / count : Infinity;
  const board = { name: options.board, ...BOARDS[options.board] };
  const rate = (candidate: Candidate): RatedCandidate => {
    const codeBytes = moduleText(candidate.module)!.length;
    const { trial, tableBytes, name, bytes } = candidate;
    const copies = trial ? trial.rows / count : Math.max(0, board.flashBytes - codeBytes) / bytes;
    const cpuMs = trial ? candidate.cpuMs : codecMs(options.board, name, raw.length / count);
    const cpuShare = duration && cpuMs && cpuMs / itemMs;
    const hasRoom = trial
      ? trial.failure === undefined
      : tableBytes <= (1 - SHARE_LEFT) * board.heapBytes &&
        codeBytes <= (1 - SHARE_LEFT) * board.flashBytes;
    return {
      ...candidate,
      ratio: raw.length / bytes,
      codeBytes,
      cpuMs,
      cpuShare,
      fits: hasRoom && (cpuShare ?? 0) <= MOST_CPU_SHARE,
      copies,
      days: duration && (copies * duration.seconds) / 86_400,
    };
  };
  const candidates = findings.candidates.map(rate).sort((a, b) => a.bytes - b.bytes);
  const usable = candidates.filter((candidate) => isAdvisable(candidate, findings.kind, itemMs));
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
