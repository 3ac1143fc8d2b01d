// Writes one page as baseline grey JPEG, with its resolution, and reports the error that it made.

import { JpegDecoder } from "../../../../src/image/jpeg/jpeg-decoder";
import { JpegEncoder, type JpegEncoderOptions } from "../../../../src/image/jpeg/jpeg-encoder";
import { Jpeg } from "../../../../src/image/jpeg/jpeg-format";
import { ErrorMeter } from "../../../../src/signal/metrics";
import { joinChunks } from "../../chunks";
import { DataError, withOptions } from "../../errors";
import type { Job } from "../../format";
import { encodeAndCompare, reported } from "../../lossy/error-report";
import { viewOf } from "../bytes";
import { type Image, toGrey } from "../image";

/** Where the encoder's JFIF segment has its unit, and the densities across and down. */
const enum Density {
  UNIT = 13,
  X = 14,
  Y = 16,
  PER_INCH = 1,
  MOST = 0xffff,
}

export function writeJpeg(
  image: Image,
  options: Partial<JpegEncoderOptions>,
  job: Job,
): Uint8Array {
  const { width, height, data, resolution } = toGrey(image);
  if (Math.max(width, height) > Jpeg.MOST_SIDE) {
    throw new DataError(
      `the image is ${width}x${height}, but JPEG allows ${Jpeg.MOST_SIDE} a side`,
    );
  }
  const encoder = withOptions(() => new JpegEncoder({ ...options, width, height }));
  const meter = new ErrorMeter();
  const file = joinChunks(
    encodeAndCompare(encoder, new JpegDecoder({ width }), [data], (from, to) => {
      for (let i = 0; i < from.length; i++) meter.add(from[i], to[i]);
    }),
  );
  job.report.psnr = reported(meter.psnr(255));
  job.report.rmsError = reported(Math.sqrt(meter.mse()));
  job.report.maxError = meter.maxError;
  if (resolution && Math.max(resolution.x, resolution.y) <= Density.MOST) {
    file[Density.UNIT] = Density.PER_INCH;
    viewOf(file).setUint16(Density.X, Math.round(resolution.x));
    viewOf(file).setUint16(Density.Y, Math.round(resolution.y));
  }
  return file;
}
