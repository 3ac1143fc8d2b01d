import { integerOption } from "../../core/options";

/**
 * The zigzag scan of a block stored row by row: element `k` is the index of the `k`th value
 * visited. It runs from low frequencies to high ones and starts to the right, as in JPEG.
 * It allocates its result, so call it once.
 */
export function zigzagOrder(width: number, height: number = width): Uint16Array {
  width = integerOption("width", width, 1, 256);
  height = integerOption("height", height, 1, 256);
  const order = new Uint16Array(width * height);
  for (let diagonal = 0, count = 0; count < order.length; diagonal++) {
    for (let along = 0; along <= diagonal; along++) {
      const y = diagonal & 1 ? along : diagonal - along;
      const x = diagonal - y;
      if (x < width && y < height) order[count++] = y * width + x;
    }
  }
  return order;
}
