// The scanner's steps, run over a whole page.

import type { Codec } from "../../../../src/core/codec";
import { Ditherer } from "../../../../src/image/scan/ditherer";
import { Scaler } from "../../../../src/image/scan/scaler";
import { Thresholder } from "../../../../src/image/scan/thresholder";
import { emptyRingOver, fullRingOver } from "../../ring-over";
import { createImage, type Image, isBlackAndWhite, toBilevel, toGrey } from "../image";

function filterInto(page: Image, filter: Codec, source: Image): Image {
  filter.run(fullRingOver(toGrey(source).data, true), emptyRingOver(page.data));
  return page;
}

/** A grey page of this size. */
export function scalePage(source: Image, width: number, height: number): Image {
  const page = createImage(width, height, 8);
  const scaler = new Scaler({
    inputWidth: source.width,
    inputRows: source.height,
    width,
    rows: height,
  });
  return filterInto(page, scaler, source);
}

function toTwoLevels(source: Image, filter: Codec): Image {
  const { width, height, resolution } = source;
  if (isBlackAndWhite(source)) return toBilevel({ ...source, rgb: undefined });
  return { ...filterInto(createImage(width, height, 1), filter, source), resolution };
}

export const thresholdPage = (source: Image): Image =>
  toTwoLevels(source, new Thresholder({ width: source.width }));

export const ditherPage = (source: Image): Image =>
  toTwoLevels(source, new Ditherer({ width: source.width }));
