// Fax and JBIG data without a container: pages one after another, each as long as it turns out.

import type { Codec } from "../../../../src/core/codec";
import { Status } from "../../../../src/core/status";
import { joinChunks } from "../../chunks";
import type { Job } from "../../format";
import { outputLimitError } from "../../pump";
import { ByteSource } from "../../byte-source";
import { checkImageSize, type Image, rowBytes } from "../image";
import { emptyRingOver, fullRingOver } from "../../ring-over";

const CHUNK_BYTES = 1 << 16;

export interface RawPage {
  /** The rows that could be read. */
  page: Image;
  status: Status;
  /** False if it was the end of the data that ended the page. */
  hasEndMarker: boolean;
  usedBytes: number;
}

/** Runs `decoder` to the end of a page, and leaves `source` just after it. */
export function decodePage(
  decoder: Codec & { rows: number },
  source: ByteSource,
  width: number,
  job: Job,
): RawPage {
  const start = source.position;
  let isClosed: boolean;
  const output = emptyRingOver(new Uint8Array(CHUNK_BYTES));
  const parts: Uint8Array[] = [];
  let status: Status;
  do {
    const coded = source.available();
    isClosed = coded.length === 0;
    const input = fullRingOver(coded, isClosed);
    status = decoder.run(input, output);
    source.skip(coded.length - input.used);
    parts.push(output.data.slice(0, output.used));
    output.reset();
    checkImageSize(width, Math.max(1, decoder.rows));
    if (decoder.rows * rowBytes(width, 1) > job.maxOutput) throw outputLimitError(job.maxOutput);
  } while (status > Status.DONE);
  const page: Image = { width, height: decoder.rows, depth: 1, data: joinChunks(parts) };
  return { page, status, hasEndMarker: !isClosed, usedBytes: source.position - start };
}
