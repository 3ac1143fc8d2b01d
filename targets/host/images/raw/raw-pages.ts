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

/** Runs `decoder` to the end of a page, and leaves `source` just after it. */
export function decodePage(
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
