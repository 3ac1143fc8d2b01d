// Fax and JBIG data without a container: pages one after another, each as long as it turns out.

import type { Codec } from "../../../src/core/codec";
import { Status } from "../../../src/core/status";
import { FaxDecoder } from "../../../src/image/fax-decoder";
import type { FaxOptions } from "../../../src/image/fax-options";
import { JbigDecoder } from "../../../src/image/jbig-decoder";
import { Header, JbigOption, Marker } from "../../../src/image/jbig-format";
import { joinChunks, peekChunks } from "../chunks";
import { DataError, statusMessage, withOptions } from "../errors";
import type { Job } from "../formats/format";
import { outputLimitError } from "../pump";
import { ByteSource } from "./byte-source";
import { measureFaxWidth, WIDTH_SAMPLE_BYTES } from "./fax-width";
import { checkImageSize, type Image, rowBytes } from "./image";
import { emptyRingOver, fullRingOver } from "./ring-over";

const CHUNK_BYTES = 1 << 16;

/** Runs `decoder` to the end of a page, and leaves `source` just after it. */
function decodePage(
  decoder: Codec & { rows: number },
  source: ByteSource,
  width: number,
  job: Job,
): { status: Status; page: Image } {
  const output = emptyRingOver(new Uint8Array(CHUNK_BYTES));
  const parts: Uint8Array[] = [];
  let status: Status;
  do {
    const coded = source.available();
    const input = fullRingOver(coded, coded.length === 0);
    status = decoder.run(input, output);
    source.skip(coded.length - input.used);
    parts.push(output.data.slice(0, output.used));
    output.reset();
    checkImageSize(width, Math.max(1, decoder.rows));
    if (decoder.rows * rowBytes(width, 1) > job.maxOutput) throw outputLimitError(job.maxOutput);
  } while (status > Status.DONE);
  return { status, page: { width, height: decoder.rows, depth: 1, data: joinChunks(parts) } };
}

/** Counts concealed lines in the job's report, and says that the page is not whole. */
export function reportConcealed(job: Job, place: string, count: number, height: number): void {
  if (count === 0) return;
  job.report.concealedLines = Number(job.report.concealedLines ?? 0) + count;
  job.damaged(`${place}: ${count} of ${height} lines were damaged, and repeat the line above`);
}

/** The coding is the caller's to say. Only a Group 3 width may be left to the data. */
export function* readRawFax(
  input: Iterable<Uint8Array>,
  options: FaxOptions,
  job: Job,
): Generator<Image> {
  const { head, chunks } = peekChunks(input, WIDTH_SAMPLE_BYTES);
  const isGroup3 = options.scheme !== "g4";
  const width = options.width ?? (isGroup3 ? measureFaxWidth(head, options) : undefined) ?? 1728;
  // Group 4 of another width often decodes without a fault, so the user is told.
  if (!isGroup3 && options.width === undefined) job.report.assumedWidth = width;
  const decoder = withOptions(() => new FaxDecoder({ ...options, width }));
  const source = new ByteSource(chunks);
  const advice = `is it ${options.scheme}, ${width} pixels wide, in this bit order? (see -c, --width, --lsb-first)`;
  let number = 1;
  do {
    decoder.reset();
    const { status, page } = decodePage(decoder, source, width, job);
    const { rows, concealedLines } = decoder;
    const place = `page ${number}`;
    const cause =
      status === Status.UNSUPPORTED
        ? "the data is damaged, or in the uncompressed mode, which is not supported"
        : statusMessage(status);
    const fault = `${place}, row ${rows + 1}, near byte ${source.position}: ${cause}`;
    if (rows === concealedLines) {
      // What follows the last page is often padding or the noise of a modem.
      if (number > 1) continue;
      throw new DataError(`no line could be decoded: ${advice}`);
    }
    if (status < 0 && !isGroup3) throw new DataError(`${fault}: ${advice}`, status);
    if (2 * concealedLines > rows) job.damaged(`${place}: most lines are damaged: ${advice}`);
    reportConcealed(job, place, concealedLines, rows);
    if (status < 0) job.damaged(fault);
    number++;
    yield page;
  } while (source.peek() >= 0);
}

/** JBIG has no signature, but its header has enough fixed bits to stand for one. */
export function isJbig(head: Uint8Array): boolean {
  if (head.length < Header.BYTES) return false;
  const view = new DataView(head.buffer, head.byteOffset);
  const reserved = head[Header.FIRST_LAYER] | head[Header.RESERVED] | (head[Header.ORDER] >> 4);
  const sizes = [Header.WIDTH, Header.HEIGHT, Header.STRIPE_ROWS].map((at) => view.getUint32(at));
  return (
    reserved === 0 &&
    head[Header.LAST_LAYER] < 32 &&
    head[Header.PLANES] > 0 &&
    head[Header.PLANES] <= 32 &&
    (head[Header.MOST_OFFSET_X] | head[Header.OPTIONS]) < 0x80 &&
    !sizes.includes(0)
  );
}

/** Returns the width, or refuses by name what the decoder could only call unsupported. */
export function checkJbigHeader(head: Uint8Array): number {
  if (head.length < Header.BYTES) throw new DataError("the JBIG header is cut short");
  if (!isJbig(head)) throw new DataError("the data does not start with a JBIG header");
  if (head[Header.LAST_LAYER] > 0) {
    throw new DataError("progressive JBIG is not supported, only the single layer of T.85");
  }
  if (head[Header.PLANES] > 1) throw new DataError("JBIG with several bit planes is not supported");
  const view = new DataView(head.buffer, head.byteOffset);
  const width = view.getUint32(Header.WIDTH);
  const mayShrink = head[Header.OPTIONS] & JbigOption.VARIABLE_HEIGHT;
  checkImageSize(width, mayShrink ? 1 : view.getUint32(Header.HEIGHT));
  return width;
}

export function* readJbig(chunks: Iterable<Uint8Array>, job: Job): Generator<Image> {
  const source = new ByteSource(chunks);
  do {
    const head = new Uint8Array(Header.BYTES);
    const width = checkJbigHeader(head.subarray(0, source.read(head)));
    const decoder = new JbigDecoder({ width });
    decoder.run(fullRingOver(head, false), emptyRingOver(new Uint8Array(1)));
    const { status, page } = decodePage(decoder, source, width, job);
    if (status < 0) {
      const cause =
        status === Status.UNSUPPORTED
          ? "an adaptive pixel that leaves its row, or moves twice in a stripe, is not supported"
          : statusMessage(status);
      throw new DataError(`row ${page.height + 1}, near byte ${source.position}: ${cause}`, status);
    }
    checkImageSize(width, page.height);
    yield page;
    // A page that was cut short by a new height ends with an empty stripe.
    while (source.peek() === Marker.ESCAPE || source.peek() === Marker.STRIPE_END) source.take();
  } while (source.peek() >= 0);
}
