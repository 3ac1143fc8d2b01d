import { type Image, toBilevel, toGrey } from "./image";

/** Turns a page that is stored in one of TIFF's orientations 2 to 8 the way it is meant to be seen. */
export function turnUpright(image: Image, orientation: number): Image {
  const transposed = orientation >= 5;
  const fromRight = [2, 3, 6, 7].includes(orientation);
  const fromBottom = [3, 4, 7, 8].includes(orientation);
  const swapped = (x: number, y: number): number[] => (transposed ? [y, x] : [x, y]);
  const [width, height] = swapped(image.width, image.height);
  const [acrossStep, downStep] = swapped(1, image.width);
  const stored = toGrey(image).data;
  const data = new Uint8Array(width * height);
  for (let y = 0, at = 0; y < height; y++) {
    const start = (fromBottom ? height - 1 - y : y) * downStep;
    for (let x = 0; x < width; x++) {
      data[at++] = stored[start + (fromRight ? width - 1 - x : x) * acrossStep];
    }
  }
  const turned: Image = { ...image, width, height, depth: 8, data };
  if (image.resolution) {
    const [x, y] = swapped(image.resolution.x, image.resolution.y);
    turned.resolution = { x, y };
  }
  return image.depth === 1 ? toBilevel(turned) : turned;
}
