import { type Command as Program, InvalidArgumentError, Option } from "commander";
import { DataError, UsageError } from "../../host/errors";
import type { Job } from "../../host/format";
import { asciiBytes } from "../../host/images/bytes";
import { onlyImage, readPictures } from "../../host/images/files/files";
import { writePdf } from "../../host/images/files/pdf";
import { type FaxFraming, FINE_FAX, type Image, STANDARD_FAX } from "../../host/images/image";
import { checkOutputName, kindOfName, namesJbig, namesRawFax } from "../../host/images/names";
import {
  type DisplayOptions,
  MOST_DISPLAY_SIDE,
  toDisplayImage,
} from "../../host/images/scan/display-image";
import { toFaxPage } from "../../host/images/scan/fax-page";
import { writeTiff } from "../../host/images/tiff/tiff-writer";
import { DEFAULT_MAX_OUTPUT } from "../../host/pump";
import { displayName, readChunks, seekable, writeChunks } from "./common/files";
import { parseNumber, printJson, say, sayDamaged, showProgress } from "./common/messages";
import { addOutputOptions, type OutputOptions } from "./common/output-options";

interface FaxOptions extends OutputOptions {
  resolution: "standard" | "fine";
  codec?: FaxFraming["scheme"];
  dither?: boolean;
}

type ImageOptions = OutputOptions & Omit<DisplayOptions, "bits"> & { bits: string };

/** Each page of a file, upright and converted. Complaints about its data get the file's name. */
function* pagesOf(path: string, convert = (picture: Image) => picture): Generator<Image> {
  const named = (message: string): string => `${displayName(path)}: ${message}`;
  const job: Job = {
    settings: { upright: true },
    outputName: "",
    maxOutput: DEFAULT_MAX_OUTPUT,
    report: {},
    seekableInput: seekable(path),
    damaged: (message) => sayDamaged(named(message)),
    notice: (message) => say(named(message)),
  };
  try {
    for (const picture of readPictures(readChunks(path), job)) yield convert(picture);
  } catch (error) {
    if (error instanceof DataError) error.message = named(error.message);
    throw error;
  }
}

async function fax(paths: string[], options: FaxOptions): Promise<void> {
  const { output, codec, dither } = options;
  checkOutputName(output, ["TIFF", "PDF"], "fax");
  if (namesRawFax(output) || namesJbig(output)) {
    throw new UsageError(`fax writes .tif or .pdf: for ${output}, give its TIFF to encode`);
  }
  const resolution = options.resolution === "fine" ? FINE_FAX : STANDARD_FAX;
  let count = 0;
  function* pages(): Generator<Image> {
    for (const path of paths) {
      for (const page of pagesOf(path, (picture) => toFaxPage(picture, { resolution, dither }))) {
        showProgress(`page ${++count}`);
        yield page;
      }
    }
  }
  const compression = codec ?? "g3";
  // With Group 3, this is the minimal profile of RFC 2306, which every receiver of TIFF must take.
  const profile = { compression, lsbFirst: true, byteAlign: compression !== "g4" };
  const file =
    kindOfName(output) === "PDF" ? writePdf(pages(), codec ?? "g4") : writeTiff(pages(), profile);
  const outputBytes = await writeChunks(output, file, options.force).finally(() =>
    showProgress(""),
  );
  if (options.json) printJson({ pages: count, resolution, outputBytes }, output);
}

async function image(path: string, options: ImageOptions): Promise<void> {
  const { output } = options;
  checkOutputName(output, [], "image");
  const picture = onlyImage(
    pagesOf(path),
    "a display's image",
    ": take one out with decode --page",
  );
  const bits = Number(options.bits) as DisplayOptions["bits"];
  const { source, ...facts } = toDisplayImage(picture, { ...options, bits });
  const outputBytes = await writeChunks(output, [asciiBytes(source)], options.force);
  if (options.json) printJson({ ...facts, bits, outputBytes }, output);
  else
    say(
      `${facts.width}x${facts.height} pixels, ${facts.imageBytes} bytes in memory, ${outputBytes} of source`,
    );
}

function parseSide(text: string): number {
  const side = parseNumber(text);
  if (Number.isInteger(side) && side >= 1 && side <= MOST_DISPLAY_SIDE) return side;
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_DISPLAY_SIDE}.`);
}

export function addImageCommands(program: Program): void {
  addOutputOptions(program.command("fax"))
    .description("make one fax, as TIFF or PDF, of photographs and scans of pages")
    .argument("<pages...>", "PNG, JPEG, TIFF, GIF or Netpbm files, or - for standard input")
    .addOption(
      new Option("-r, --resolution <name>", "204 by 98 dpi, or 204 by 196")
        .choices(["standard", "fine"])
        .default("fine"),
    )
    .addOption(
      new Option("-c, --codec <name>", "the coding (default: g3 in TIFF, g4 in PDF)").choices([
        "g3",
        "g3-2d",
        "g4",
      ]),
    )
    .option("--dither", "keep greys as patterns of dots: for pictures, not for print")
    .option("--json", "report as JSON")
    .action(fax);

  addOutputOptions(program.command("image"))
    .description("turn a picture into a JavaScript expression for g.drawImage on Espruino")
    .argument("<picture>", "a PNG, JPEG, TIFF, GIF or Netpbm file, or - for standard input")
    .option(
      "--width <pixels>",
      "scale it to fit this (default: shrink to fit 176 by 176)",
      parseSide,
    )
    .option("--height <pixels>", "scale it to fit this", parseSide)
    .addOption(new Option("--bits <number>", "bits a pixel").choices(["1", "2", "4"]).default("1"))
    .option("--invert", "make black the highest value, which is drawn in the foreground colour")
    .option("--no-dither", "give each pixel the nearest level: for drawings and text")
    .option("--palette", "include a palette of greys for a colour display (default with 4 bits)")
    .option("--no-palette", "leave it out, for a grey display")
    .option("--no-compress", "never use heatshrink, for a board that lacks it")
    .option("--json", "report as JSON")
    .action(image);
}
