// A scratch folder that holds the files of cases/, for tests of the command line.
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { inScratchFolder, runCli, runTool } from "../../support/environment.mjs";

const CASES = fileURLToPath(new URL("cases", import.meta.url));
export const readCase = (name) => readFileSync(join(CASES, name));

export const inFolder = (work) =>
  inScratchFolder((cwd) => {
    cpSync(CASES, cwd, { recursive: true });
    const before = readdirSync(cwd);
    return work({
      cwd,
      run: (line, input) => runCli(line.split(" "), { cwd, input }),
      read: (name) => readFileSync(join(cwd, name)),
      write: (name, bytes) => writeFileSync(join(cwd, name), bytes),
      added: () => readdirSync(cwd).filter((name) => !before.includes(name)),
    });
  });

/** Runs programs one into the next. */
export const pipe = (input, ...lines) =>
  lines.reduce(
    (bytes, line) => Buffer.from(runTool(line.split(" ")[0], line.split(" ").slice(1), bytes)),
    input,
  );

/** What pdfimages takes out of a PDF, in order. Poppler must have no complaint. */
export const pdfImages = (pdf, flags = "") =>
  inScratchFolder((cwd) => {
    const complaints = runTool("sh", ["-c", `pdfimages ${flags} - image 2>&1`], pdf, { cwd });
    if (complaints.length > 0) throw new Error(String(Buffer.from(complaints)));
    return readdirSync(cwd).map((name) => readFileSync(join(cwd, name)));
  });

/** The first page of a raw Netpbm file that is all of it. */
export function parsePnm(file) {
  const [head, kind, width, height] = /^P([456])\s(\d+) (\d+)\s(?:255\s)?/.exec(
    Buffer.from(file).toString("latin1", 0, 30),
  );
  return {
    width: +width,
    height: +height,
    depth: kind === "4" ? 1 : 8,
    data: file.subarray(head.length),
  };
}

/** Smooth colours with an edge, as PPM. */
export function colourPpm(width = 37, height = 21) {
  const level = (_, at) => {
    const [x, y] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width)];
    return [40 + 4 * x, 30 + 8 * y, x > y ? 200 : 90][at % 3];
  };
  return Buffer.concat([
    Buffer.from(`P6\n${width} ${height}\n255\n`),
    new Uint8Array(3 * width * height).map(level),
  ]);
}

export const largestDifference = (a, b) =>
  a.length === b.length
    ? a.reduce((most, level, at) => Math.max(most, Math.abs(level - b[at])), 0)
    : Infinity;
