// The orientation tag of TIFF and Exif, 1 to 8, says how a page is turned or mirrored as stored.

import type { Job } from "../format";
import { type Image, toBilevel, toGrey } from "./image";

function turnUpright(image: Image, orientation: number): Image {
  const transposed = orientation >= 5;
  const fromRight = [2, 3, 6, 7].includes(orientation);
  const fromBottom = [3, 4, 7, 8].includes(orientation);
  const swapped = (x: number, y: number): number[] => (transposed ? [y, x] : [x, y]);
  const [width, height] = swapped(image.width, image.height);
  const [acrossStep, downStep] = swapped(1, image.width);
  const turn = (stored: Uint8Array): Uint8Array => {
    const count = stored.length / (width * height);
    const turned = new Uint8Array(stored.length);
    for (let y = 0, at = 0; y < height; y++) {
      const start = (fromBottom ? height - 1 - y : y) * downStep;
      for (let x = 0; x < width; x++) {
        const from = count * (start + (fromRight ? width - 1 - x : x) * acrossStep);
        for (let channel = 0; channel < count; channel++) turned[at++] = stored[from + channel];
      }
    }
    return turned;
  };
  const turned: Image = {
    ...image,
    width,
    height,
    depth: 8,
    data: turn(toGrey(image).data),
    rgb: image.rgb && turn(image.rgb),
    alpha: image.alpha && turn(image.alpha),
    faxData: undefined,
  };
  if (image.resolution) {
    const [x, y] = swapped(image.resolution.x, image.resolution.y);
    turned.resolution = { x, y };
  }
  return image.depth === 1 ? toBilevel(turned) : turned;
}

/** Turns the page the way it is meant to be seen if the job asks for that, or else reports it. */
export function orient(image: Image, orientation: number | undefined, job: Job): Image {
  if (orientation === undefined || !(orientation > 1 && orientation <= 8)) return image;
  if (job.settings.upright) return turnUpright(image, orientation);
  job.report.orientation = `${orientation} (rows are as stored: see --upright)`;
  return image;
}
