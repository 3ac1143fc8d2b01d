// Makes a fax page of any picture: 1,728 pixels wide, in the picture's shape, black and white.

import { FAX_WIDTH, type Image, isBlackAndWhite, type Resolution, toBilevel } from "../image";
import { ditherPage, scalePage, thresholdPage } from "./filters";

export interface FaxPageOptions {
  resolution: Resolution;
  /** For photographs: error diffusion in place of the threshold. */
  dither?: boolean;
}

/** Fax machines take 200 by 200 dpi for 204 by 196, which is this far off at most. */
const SHAPE_TOLERANCE = 0.05;
/** A pixel that is a third ink stays black when a bilevel page shrinks, so thin lines last. */
const LIGHTEST_INK = 170;
/** When it grows, half is the fair share. */
const HALF_INK = 127;

function rowsFor(picture: Image, isBilevel: boolean, fax: Resolution): number {
  const { width, height, resolution = { x: 1, y: 1 } } = picture;
  const shape = height / resolution.y / (width / resolution.x);
  const rows = (FAX_WIDTH / fax.x) * shape * fax.y;
  // A page that is a fax already keeps its pixels.
  const exact = isBilevel && width === FAX_WIDTH ? [height, 2 * height, height / 2] : [];
  const near = exact.find((each) => Math.abs(each / rows - 1) < SHAPE_TOLERANCE);
  return Math.max(1, Math.round(near ?? rows));
}

export function toFaxPage(picture: Image, { resolution, dither }: FaxPageOptions): Image {
  const isBilevel = isBlackAndWhite(picture);
  const rows = rowsFor(picture, isBilevel, resolution);
  const page = { ...scalePage(picture, FAX_WIDTH, rows), resolution };
  if (dither) return ditherPage(page);
  if (!isBilevel) return thresholdPage(page);
  const lightest = picture.width > FAX_WIDTH || picture.height > rows ? LIGHTEST_INK : HALF_INK;
  const { data } = page;
  for (let at = 0; at < data.length; at++) data[at] = data[at] > lightest ? 255 : 0;
  return toBilevel(page);
}
