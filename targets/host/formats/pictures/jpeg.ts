import type { Format } from "../../format";
import { onlyImage, readImages } from "../../images/files/files";
import { writeImages } from "../../images/files/write-images";
import { isJpeg } from "../../images/jpeg/jpeg-header";
import { readJpeg } from "../../images/jpeg/jpeg-reader";
import { writeJpeg } from "../../images/jpeg/jpeg-writer";
import { dpiFlag, PICTURE_FLAGS } from "./picture-flags";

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
    dpiFlag("decode"),
    ...PICTURE_FLAGS,
  ],
  writes: ["JPEG"],
  recognises: isJpeg,
  encode: (chunks, job) => [
    writeJpeg(onlyImage(readImages(chunks, job), "JPEG"), job.settings, job),
  ],
  decode: (chunks, job) => writeImages([readJpeg(chunks, job)], job),
  device: (width, height) => ({
    encoder: { className: "JpegEncoder", options: { width, height } },
    decoder: { className: "JpegDecoder", options: { width } },
  }),
};
