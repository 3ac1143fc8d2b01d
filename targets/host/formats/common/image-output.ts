import { UsageError } from "../../errors";
import { readImages } from "../../images/files/files";
import type { Image } from "../../images/image";
import type { Job } from "../../format";

/** The input as images, for an output whose name asks for an image file rather than a stream. */
export function pagesFor(
  container: string,
  chunks: Iterable<Uint8Array>,
  job: Job,
): Iterable<Image> {
  if (Object.values(job.settings).some((value) => value !== undefined && value !== container)) {
    throw new UsageError(
      `${job.outputName} names an image file: for its settings use -c ${container}`,
    );
  }
  return readImages(chunks, job);
}
