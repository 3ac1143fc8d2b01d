import pngjs from "pngjs";
import { type Image, toGrey } from "../image";

const GREY = 0;

export function writePng(image: Image): Uint8Array {
  const { width, height, data } = toGrey(image);
  const png = Object.assign(new pngjs.PNG(), {
    width,
    height,
    data: Buffer.from(data.buffer, data.byteOffset, data.length),
  });
  return pngjs.PNG.sync.write(png, { colorType: GREY, inputColorType: GREY, inputHasAlpha: false });
}
