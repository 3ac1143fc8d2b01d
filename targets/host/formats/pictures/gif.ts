import { onlyImage, readImages, writeImages } from "../../images/files/files";
import { isGif, readGif } from "../../images/gif/gif-reader";
import { writeGif } from "../../images/gif/gif-writer";
import type { Format } from "../../format";

export const gif: Format = {
  name: "gif",
  summary: "a GIF image, bilevel or grey",
  input: "grey",
  flags: [
    { name: "interlace", help: "store the rows interlaced", type: "boolean", commands: ["encode"] },
  ],
  recognises: isGif,
  encode: (chunks, job) =>
    writeGif(onlyImage(readImages(chunks, job), "GIF"), job.settings.interlace === true),
  decode: (chunks, job) => writeImages([readGif(chunks, job.maxOutput)], job),
};
