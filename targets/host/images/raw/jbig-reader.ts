// Recognises and reads JBIG data.

import { Status } from "../../../../src/core/status";
import { JbigDecoder } from "../../../../src/image/jbig/jbig-decoder";
import { Header, JbigOption, Marker } from "../../../../src/image/jbig/jbig-format";
import { DataError, statusMessage } from "../../errors";
import type { Job } from "../../format";
import { ByteSource } from "../../byte-source";
import { cutShort, viewOf } from "../bytes";
import { checkImageSize, type Image } from "../image";
import { decodePage } from "./raw-pages";
import { emptyRingOver, fullRingOver } from "../../ring-over";

/** JBIG has no signature, but its header has enough fixed bits to stand for one. */
export function isJbig(head: Uint8Array): boolean {
  if (head.length < Header.BYTES) return false;
  const view = viewOf(head);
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
  if (head.length < Header.BYTES) throw cutShort("the JBIG header is cut short");
  if (!isJbig(head)) throw new DataError("the data does not start with a JBIG header");
  if (head[Header.LAST_LAYER] > 0) {
    throw new DataError("progressive JBIG is not supported, only the single layer of T.85");
  }
  if (head[Header.PLANES] > 1) throw new DataError("JBIG with several bit planes is not supported");
  const view = viewOf(head);
  const width = view.getUint32(Header.WIDTH);
  const mayShrink = head[Header.OPTIONS] & JbigOption.VARIABLE_HEIGHT;
  checkImageSize(width, mayShrink ? 1 : view.getUint32(Header.HEIGHT));
  return width;
}

/** After a page's last row there may be an empty stripe, or a marker segment that came too late. */
function skipTrailingMarkers(source: ByteSource): void {
  while (source.peek() === Marker.ESCAPE) {
    source.take();
    const marker = source.take();
    if (marker === Marker.STRIPE_END || marker === Marker.STRIPE_END_AND_RESET) continue;
    const number = new Uint8Array(4);
    source.read(number);
    let left = marker === Marker.MOVE_PIXEL ? 2 : 0;
    if (marker === Marker.COMMENT) left = viewOf(number).getUint32(0);
    for (; left > 0 && source.peek() >= 0; left--) source.take();
  }
}

export function* readJbig(chunks: Iterable<Uint8Array>, job: Job): Generator<Image> {
  const source = new ByteSource(chunks);
  do {
    const start = source.position;
    const head = new Uint8Array(Header.BYTES);
    const count = source.read(head);
    const startsLikePage =
      count < Header.BYTES ? head[0] === 0 && head[Header.PLANES] === 1 : isJbig(head);
    if (start > 0 && !startsLikePage) {
      return job.notice(`what follows byte ${start} is not a page, and is ignored`);
    }
    const width = checkJbigHeader(head.subarray(0, count));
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
    skipTrailingMarkers(source);
  } while (source.peek() >= 0);
}
