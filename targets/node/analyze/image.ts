import { measureError } from "../../../src/signal/metrics";
import type { Image } from "../../host/images/image";
import type { ErrorPoint, Findings } from "./common/analysis";
import { runDevice, tryCodecs } from "./common/codecs";

const QUALITIES = [10, 25, 50, 75, 90, 97];

function jpegPoints({ width, height, data }: Image): ErrorPoint[] {
  return QUALITIES.map((quality) => {
    const coded = runDevice(
      { className: "JpegEncoder", options: { width, height, quality } },
      data,
    );
    const decoded = runDevice({ className: "JpegDecoder", options: { width } }, coded);
    const error = Math.sqrt(measureError(data, decoded).mse());
    return {
      setting: `-c jpeg --quality ${quality}`,
      label: String(quality),
      bits: (8 * coded.length) / data.length,
      error,
    };
  });
}

export function examineImage(page: Image): Findings {
  const { width, height, data } = page;
  const kind = page.depth === 1 ? "bilevel" : "grey";
  const candidates = [...tryCodecs(kind, data, { width, height }), ...tryCodecs("bytes", data)];
  const hasJpeg = candidates.some(({ name }) => name === "jpeg");
  return {
    kind,
    summary: `the pixels of a ${kind} page of ${width} by ${height}`,
    raw: data,
    candidates,
    channels: [],
    lossy: hasJpeg ? { errorName: "RMS error, grey levels", points: jpegPoints(page) } : undefined,
    items: { count: 1, unit: "pages" },
  };
}
