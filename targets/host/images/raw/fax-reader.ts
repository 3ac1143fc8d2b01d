// Reads Group 3 and Group 4 data that has no container: from a modem, or taken from a PDF.

import { Status } from "../../../../src/core/status";
import { FaxDecoder } from "../../../../src/image/fax/fax-decoder";
import { reverseByte } from "../../../../src/image/packed-row";
import { ByteSource } from "../../byte-source";
import { joinChunks } from "../../chunks";
import { DataError, statusMessage, withOptions } from "../../errors";
import type { Job } from "../../format";
import { cutShort, MAX_FILE_BYTES, startsWithText } from "../bytes";
import {
  FAX_WIDTH,
  type FaxFraming,
  FINE_FAX,
  type Image,
  type Resolution,
  STANDARD_FAX,
} from "../image";
import { readLines, startsWithEol } from "./fax-lines";
import { measureFaxWidth, WIDTH_SAMPLE_BYTES } from "./fax-width";
import { decodePage, type RawPage } from "./raw-pages";

export interface RawFaxOptions {
  scheme: FaxFraming["scheme"];
  width?: number;
  byteAlign?: boolean;
  lsbFirst?: boolean;
  k?: number;
}

type FaxPage = RawPage & { framing: FaxFraming; concealedLines?: number };

/** The header of DigiFAX, which mgetty and Ghostscript put before each page. */
const DIGIFAX = { name: "\0PC Research, Inc", bytes: 64, isFineAt: 29 };
/** The search for k takes time as its square. A larger one can be given. */
const MOST_K_TRIED = 128;
/** Stray bytes can pass for a few lines without EOLs, but hardly for this many bytes of them. */
const LEAST_PAGE_BYTES = { cut: 16, damaged: 64 };
/** Between stray EOLs, a line of the right width is rare. */
const LEAST_PAGE_LINES = 3;
const LINE_BREAK_BYTES = 2;

export const hasFaxHeader = (head: Uint8Array): boolean => startsWithText(head, DIGIFAX.name);

/** Counts concealed lines in the job's report, and says that the page is not whole. */
export function reportConcealed(job: Job, place: string, count: number, height: number): void {
  if (count === 0) return;
  job.report.concealedLines = Number(job.report.concealedLines ?? 0) + count;
  job.damaged(`${place}: ${count} of ${height} lines were damaged, and repeat the line above`);
}

/** The input from the start of a page on, as far as it has been needed. */
class Window {
  bytes: Uint8Array = new Uint8Array(0);
  position = 0;
  private readonly source: ByteSource;

  constructor(chunks: Iterable<Uint8Array>) {
    this.source = new ByteSource(chunks);
  }

  /** Returns false if there is no more. */
  grow(): boolean {
    const more = new Uint8Array(Math.max(this.bytes.length, WIDTH_SAMPLE_BYTES));
    const count = this.source.read(more);
    if (count > 0) this.bytes = joinChunks([this.bytes, more.subarray(0, count)], MAX_FILE_BYTES);
    return count > 0;
  }

  drop(count: number): void {
    this.bytes = this.bytes.subarray(count);
    this.position += count;
    if (this.bytes.length < WIDTH_SAMPLE_BYTES) this.grow();
  }

  /** Whether all that is left is text, or one byte over and over. */
  isFiller(): boolean {
    const isText = (byte: number): boolean =>
      (byte >= 32 && byte < 127) || byte === 10 || byte === 13;
    while (this.bytes.every(isText) || this.bytes.every((byte, _, all) => byte === all[0])) {
      if (!this.grow()) return true;
    }
    return false;
  }
}

function skipHeader(window: Window): Resolution | undefined {
  if (!hasFaxHeader(window.bytes)) return undefined;
  const isFine = window.bytes[DIGIFAX.isFineAt] !== 0;
  window.drop(DIGIFAX.bytes);
  return isFine ? FINE_FAX : STANDARD_FAX;
}

/** Group 3 without EOLs, in the framing that fits all of it; or else as far as the data goes. */
function readWithoutEols(bytes: Uint8Array, options: RawFaxOptions, job: Job): FaxPage | undefined {
  const { scheme, byteAlign, width = FAX_WIDTH } = options;
  const read = (untaggedK?: number): FaxPage => {
    const framing = { scheme, byteAlign, untaggedK };
    const limits = { width, maxOutput: job.maxOutput, refusesEols: true };
    return { ...readLines(bytes, framing, limits), framing };
  };
  function* readings(): Generator<FaxPage> {
    yield read();
    if (scheme === "g3") return;
    const onlyFirstInOneDimension = read(options.k ?? Infinity);
    // Lines cannot go wrong before the second one-dimensional one.
    const mostK = options.k ? 0 : Math.min(MOST_K_TRIED, onlyFirstInOneDimension.page.height);
    for (let k = 1; k <= mostK; k++) yield read(k);
    yield onlyFirstInOneDimension;
  }
  let longest: FaxPage | undefined;
  for (const reading of readings()) {
    const { status, page } = reading;
    if (status === Status.DONE && page.height > 0) return reading;
    if (status === Status.TRUNCATED && page.height > (longest?.page.height ?? 0)) longest = reading;
  }
  return longest;
}

function readPage(bytes: Uint8Array, options: RawFaxOptions, job: Job): FaxPage {
  const { scheme } = options;
  if (scheme === "g4") {
    // With EOLs it is they that end on a byte, and their fill needs no telling.
    const framing = { scheme, byteAlign: options.byteAlign && !startsWithEol(bytes) };
    const limits = { width: options.width ?? FAX_WIDTH, maxOutput: job.maxOutput };
    return { ...readLines(bytes, framing, limits), framing };
  }
  const bare = startsWithEol(bytes) ? undefined : readWithoutEols(bytes, options, job);
  if (bare) return bare;
  const width = options.width ?? measureFaxWidth(bytes, scheme) ?? FAX_WIDTH;
  const decoder = new FaxDecoder({ scheme, width });
  const page = decodePage(decoder, new ByteSource([bytes]), width, job);
  return { ...page, framing: { scheme }, concealedLines: decoder.concealedLines };
}

/** A stream that is cut from a PDF often keeps the line break before "endstream". */
function withoutLineBreak(bytes: Uint8Array): Uint8Array {
  const ending = /\r?\n$/.exec(String.fromCharCode(...bytes.subarray(-LINE_BREAK_BYTES)));
  return bytes.subarray(0, bytes.length - (ending?.[0].length ?? 0));
}

function readNextPage(window: Window, options: RawFaxOptions, job: Job): FaxPage {
  for (;;) {
    const bytes = options.lsbFirst ? window.bytes.map(reverseByte) : window.bytes;
    let found = readPage(bytes, options, job);
    const isAtEnd = found.usedBytes >= bytes.length - LINE_BREAK_BYTES;
    if (isAtEnd && window.grow()) continue;
    const shorter = withoutLineBreak(bytes);
    if (isAtEnd && !found.hasEndMarker && shorter.length < bytes.length) {
      const trimmed = readPage(shorter, options, job);
      if (trimmed.status === Status.DONE && trimmed.page.height > 0) found = trimmed;
    }
    found.page.faxData = { ...found.framing, bytes: bytes.subarray(0, found.usedBytes) };
    window.drop(found.usedBytes);
    return found;
  }
}

function describeFault({ status, page }: FaxPage, place: string, position: number): string {
  const cause =
    status === Status.UNSUPPORTED
      ? "the data is damaged, or in the uncompressed mode, which is not supported"
      : statusMessage(status === Status.DONE ? Status.TRUNCATED : status);
  return `${place}, row ${page.height + 1}, near byte ${position}: ${cause}`;
}

/** What follows the last page is often padding, or the noise of a modem. */
function isNoise({ page, status, hasEndMarker, usedBytes, concealedLines }: FaxPage): boolean {
  if (page.height === (concealedLines ?? 0)) return true;
  if (hasEndMarker) return false;
  if (concealedLines !== undefined) {
    return page.height - concealedLines < LEAST_PAGE_LINES && !startsWithEol(page.faxData!.bytes);
  }
  const isDamaged = status < 0 && status !== Status.TRUNCATED;
  return usedBytes < (isDamaged ? LEAST_PAGE_BYTES.damaged : LEAST_PAGE_BYTES.cut);
}

/** The coding is the caller's to say. Only a Group 3 width may be left to the data. */
export function* readRawFax(
  input: Iterable<Uint8Array>,
  given: RawFaxOptions,
  job: Job,
): Generator<Image> {
  const options = { ...given };
  const { scheme } = options;
  withOptions(() => FaxDecoder.tableBytes(options));
  // Group 4 of another width often decodes without a fault, so the user is told.
  if (scheme === "g4" && options.width === undefined) job.report.assumedWidth = FAX_WIDTH;
  const window = new Window(input);
  window.grow();
  for (let number = 1; number === 1 || !window.isFiller();) {
    const start = window.position;
    const resolution = skipHeader(window);
    const found = readNextPage(window, options, job);
    const { page, status, concealedLines = 0 } = found;
    const conceals = found.concealedLines !== undefined;
    options.width ??= page.width;
    const place = `page ${number}`;
    const advice = `is it ${scheme}, ${page.width} pixels wide, in this bit order? (see -c, --width, --byte-align, --lsb-first)`;
    if (number > 1 && isNoise(found)) {
      if (resolution) return job.damaged(`${place}: no line could be decoded`);
      if (conceals) continue;
      return job.notice(`what follows byte ${start} is not a page, and is ignored`);
    }
    if (page.height === concealedLines) throw new DataError(`no line could be decoded: ${advice}`);
    // The page before had an end marker, so this one should.
    const lacksEnd = number > 1 && !found.hasEndMarker;
    const fault = describeFault(found, place, window.position);
    if (lacksEnd && !conceals) throw cutShort(fault);
    if (status < 0 && !conceals) throw new DataError(`${fault}: ${advice}`, status);
    if (2 * concealedLines > page.height)
      job.damaged(`${place}: most lines are damaged: ${advice}`);
    reportConcealed(job, place, concealedLines, page.height);
    if (status < 0 || lacksEnd) job.damaged(fault);
    number++;
    yield { ...page, resolution };
  }
}
