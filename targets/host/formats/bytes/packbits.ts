import { PackbitsDecoder, PackbitsEncoder } from "../../../../src/index";
import { peekChunks } from "../../chunks";
import { readPictures } from "../../images/files/files";
import { writeImages } from "../../images/files/write-images";
import { kindOfName } from "../../images/names";
import { isTiff } from "../../images/tags/directory";
import { writeTiff } from "../../images/tiff/tiff-writer";
import { defaultClasses, type Format } from "../../format";
import { pagesFor } from "../common/image-output";
import { streaming } from "../common/streaming";

const barePackbits = streaming(
  (settings) => new PackbitsEncoder(settings),
  () => new PackbitsDecoder(),
);

export const packbits: Format = {
  name: "packbits",
  summary: "PackBits byte runs, as in TIFF",
  input: "bytes",
  flags: [
    {
      name: "rowBytes",
      help: "pack each row of this many bytes by itself",
      type: "integer",
      commands: ["encode"],
    },
  ],
  writes: ["TIFF"],
  encode: (chunks, job) =>
    kindOfName(job.outputName) === "TIFF"
      ? writeTiff(pagesFor("tiff", chunks, job), { compression: "packbits" })
      : barePackbits.encode(chunks, job),
  decode(input, job) {
    const { head, chunks } = peekChunks(input, 6);
    // Bare PackBits can start like a TIFF file, so it takes the output's name too to mean one.
    const isImage = isTiff(head) && (kindOfName(job.outputName) ?? "TIFF") !== "TIFF";
    return isImage ? writeImages(readPictures(chunks, job), job) : barePackbits.decode(chunks, job);
  },
  device: defaultClasses("Packbits"),
};
