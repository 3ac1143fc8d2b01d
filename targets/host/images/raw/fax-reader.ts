// Reads Group 3 and Group 4 data that has no container.

import { Status } from "../../../../src/core/status";
import { FaxDecoder } from "../../../../src/image/fax/fax-decoder";
import type { FaxOptions } from "../../../../src/image/fax/fax-options";
import { peekChunks } from "../../chunks";
import { DataError, statusMessage, withOptions } from "../../errors";
import type { Job } from "../../format";
import { ByteSource } from "../../byte-source";
import { measureFaxWidth, WIDTH_SAMPLE_BYTES } from "./fax-width";
import { type Image } from "../image";
import { decodePage } from "./raw-pages";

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
