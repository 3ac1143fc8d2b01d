import { checkImageSize, type Image, toBilevel, toGrey } from "../image";

/**
 * Repeats rows or columns until pixels are as near square as whole numbers allow. A standard fax
 * gets each row twice, and so has its paper's shape on a screen with no pixel changed.
 */
export function squarePixels(image: Image): Image {
  if (!image.resolution) return image;
  const { x, y } = image.resolution;
  const [across, down] = [y / x, x / y].map((ratio) => Math.max(1, Math.round(ratio)));
  if (across === down) return image;
  const [width, height] = [image.width * across, image.height * down];
  checkImageSize(width, height);
  const repeat = (stored: Uint8Array): Uint8Array => {
    const count = stored.length / (image.width * image.height);
    const samples = new Uint8Array(width * height * count);
    for (let row = 0, at = 0; row < height; row++) {
      const start = Math.floor(row / down) * image.width;
      for (let column = 0; column < width; column++) {
        const from = count * (start + Math.floor(column / across));
        for (let channel = 0; channel < count; channel++) samples[at++] = stored[from + channel];
      }
    }
    return samples;
  };
  const square: Image = {
    width,
    height,
    depth: 8,
    data: repeat(toGrey(image).data),
    rgb: image.rgb && repeat(image.rgb),
    resolution: { x: x * across, y: y * down },
  };
  return image.depth === 1 ? toBilevel(square) : square;
}
