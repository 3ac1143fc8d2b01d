import { onlyImage, readImages } from "../../images/files/files";
import { writeImages } from "../../images/files/write-images";
import { isGif, readGif } from "../../images/gif/gif-reader";
import { writeGif } from "../../images/gif/gif-writer";
import type { Format } from "../../format";
import { dpiFlag, PICTURE_FLAGS } from "./picture-flags";

export const gif: Format = {
  name: "gif",
  summary: "a GIF image, bilevel or grey",
  input: "grey",
  flags: [
    { name: "interlace", help: "store the rows interlaced", type: "boolean", commands: ["encode"] },
    dpiFlag("decode"),
    ...PICTURE_FLAGS,
  ],
  writes: ["GIF"],
  recognises: isGif,
  encode: (chunks, job) =>
    writeGif(onlyImage(readImages(chunks, job), "GIF"), job.settings.interlace === true),
  decode: (chunks, job) => writeImages([readGif(chunks, job.maxOutput)], job),
};
