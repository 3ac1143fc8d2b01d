import { Status } from "../../../../src/core/status";
import { JpegDecoder } from "../../../../src/image/jpeg/jpeg-decoder";
import { JpegEncoder } from "../../../../src/image/jpeg/jpeg-encoder";
import { Jpeg, Marker } from "../../../../src/image/jpeg/jpeg-format";
import type { JpegSegments } from "../../../../src/image/jpeg/jpeg-segments";
import { ErrorMeter } from "../../../../src/signal/metrics";
import { joinChunks } from "../../chunks";
import { DataError, withOptions } from "../../errors";
import { onlyImage, readImages, writeImages } from "../../images/files/files";
import { checkImageSize, type Image, toGrey } from "../../images/image";
import { encodeAndCompare, reported } from "../../lossy/error-report";
import { outputLimitError, pumpChunks } from "../../pump";
import type { Format, Job } from "../../format";

function* encode(chunks: Iterable<Uint8Array>, job: Job): Generator<Uint8Array> {
  const { width, height, data } = toGrey(onlyImage(readImages(chunks, job), "JPEG"));
  if (Math.max(width, height) > Jpeg.MOST_SIDE) {
    throw new DataError(
      `the image is ${width}x${height}, but JPEG allows ${Jpeg.MOST_SIDE} a side`,
    );
  }
  const encoder = withOptions(() => new JpegEncoder({ ...job.settings, width, height }));
  const meter = new ErrorMeter();
  yield* encodeAndCompare(encoder, new JpegDecoder({ width }), [data], (from, to) => {
    for (let i = 0; i < from.length; i++) meter.add(from[i], to[i]);
  });
  job.report.psnr = reported(meter.psnr(255));
  job.report.rmsError = reported(Math.sqrt(meter.mse()));
  job.report.maxError = meter.maxError;
}

/** What kind of JPEG the decoder has refused. */
function refusedKind({ marker, fields }: JpegSegments): string {
  if (marker === Marker.HUFFMAN_TABLES) return "extended JPEG with more than two Huffman tables";
  if (marker === Marker.LS_FRAME) return "JPEG-LS";
  if (marker === Marker.HIERARCHY) return "hierarchical JPEG";
  // The low bits of a frame marker say how it differs from a sequential Huffman frame.
  const isConditioning = marker === 0xcc;
  const traits = [
    marker & 8 && "arithmetic-coded",
    marker & 4 && !isConditioning && "hierarchical",
    (marker & 3) === 2 && "progressive",
    (marker & 3) === 3 && "lossless",
  ].filter(Boolean);
  if (traits.length > 0) return `${traits.join(" ")} JPEG`;
  if (fields[0] !== 8) return `${fields[0]}-bit JPEG`;
  if (fields[5] > 1) return `colour JPEG (${fields[5]} components)`;
  return "JPEG whose height follows the image (a DNL marker)";
}

function decodeImage(chunks: Iterable<Uint8Array>, job: Job): Image {
  const decoder = new JpegDecoder({ width: Jpeg.MOST_SIDE });
  function checkSize(): void {
    if (decoder.width === 0) return;
    checkImageSize(decoder.width, decoder.height);
    if (decoder.width * decoder.height > job.maxOutput) throw outputLimitError(job.maxOutput);
  }
  const parts: Uint8Array[] = [];
  try {
    for (const part of pumpChunks(decoder, chunks)) {
      checkSize();
      parts.push(part);
    }
  } catch (error) {
    checkSize();
    if (!(error instanceof DataError) || error.status !== Status.UNSUPPORTED) throw error;
    const kind = refusedKind(decoder.segments);
    throw new DataError(`${kind} is not supported, only baseline grey`, error.status);
  }
  return { width: decoder.width, height: decoder.height, depth: 8, data: joinChunks(parts) };
}

export const jpeg: Format = {
  name: "jpeg",
  summary: "baseline grey JPEG (lossy)",
  input: "grey",
  lossy: true,
  flags: [
    { name: "quality", help: "1 to 100 (default 75)", type: "integer", commands: ["encode"] },
    {
      name: "restartInterval",
      help: "blocks between restart markers (default none)",
      type: "integer",
      commands: ["encode"],
    },
  ],
  recognises: (head) =>
    head[0] === Marker.PREFIX && head[1] === Marker.START && head[2] === Marker.PREFIX,
  encode,
  decode: (chunks, job) => writeImages([decodeImage(chunks, job)], job),
  device: (width, height) => ({
    encoder: { className: "JpegEncoder", options: { width, height } },
    decoder: { className: "JpegDecoder", options: { width } },
  }),
};
