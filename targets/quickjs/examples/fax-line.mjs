// node fax-line.mjs OUT.png [PAGE]: a simulated scanner sends a page to a simulated fax terminal
// over a noisy line, each within a 64 KB heap. PAGE is a grey PGM, which the scanner scales and
// thresholds, or a black-and-white PBM, TIFF or GIF. The default is a synthetic grey page.
import { readFileSync, writeFileSync } from "node:fs";
import { decode, encode } from "bitwring/node";
import { createDevice } from "bitwring/simulator";

const FAX_WIDTH = 1728;
/** The scanner's motor moves one line in this time. */
const LINE_MS = 5;

const [picture = "received.png", pagePath] = process.argv.slice(2);
const pbm = (width, height, rows) => Buffer.concat([Buffer.from(`P4\n${width} ${height}\n`), rows]);
/** Any page to any container, by way of a lossless codec. */
const convert = (page, outputName, codec = "g4") =>
  Buffer.from(decode(encode(codec, page), { outputName }));

/** Dark rings on paper, under a light that fades to the right. */
function rings(width = 864, height = 550) {
  const pixels = new Uint8Array(width * height).map((_, at) => {
    const [x, y] = [at % width, Math.floor(at / width)];
    const light = 250 - (100 * x) / width;
    return Math.hypot(x - width / 2, y - height / 2) % 32 < 6 ? light / 4 : light;
  });
  return Buffer.concat([Buffer.from(`P5\n${width} ${height}\n255\n`), pixels]);
}

function readPage() {
  const given = pagePath ? readFileSync(pagePath) : rings();
  const isGrey = /^P[25]/.test(given.toString("latin1", 0, 2));
  const file = isGrey ? convert(given, "page.pgm", "dpcm") : convert(given, "page.pbm");
  const pattern = isGrey ? /^P5\n(\d+) (\d+)\n255\n/ : /^P4\n(\d+) (\d+)\n/;
  const [header, across, down] = pattern.exec(file.toString("latin1", 0, 32));
  const [width, scanLines] = [Number(across), Number(down)];
  const lineBytes = isGrey ? width : Math.ceil(width / 8);
  return {
    page: file.subarray(header.length, header.length + lineBytes * scanLines),
    settings: isGrey ? { width: FAX_WIDTH, scanWidth: width } : { width },
    scanLines,
    height: isGrey ? Math.round((scanLines * FAX_WIDTH) / width) : scanLines,
  };
}

const { page, settings, scanLines, height } = readPage();
const start = (programName, files) =>
  createDevice({
    program: readFileSync(new URL(programName, import.meta.url), "utf8"),
    programName,
    board: "fax",
    storage: { settings: JSON.stringify(settings), ...files },
  });

const scanner = await start("scanner.js", { page });
const terminal = await start("fax-terminal.js");
scanner.connect(terminal, { bitErrorRate: 5e-5 });
scanner.advance(LINE_MS * (scanLines + 2));

const [sent, received] = [scanner.finish(), terminal.finish()];
for (const [name, { failures, heap }] of Object.entries({ scanner: sent, terminal: received })) {
  if (failures.length > 0) throw new Error(failures.join("\n"));
  console.log(`${name}: ${heap.peakBytes} of ${heap.capBytes} bytes of heap`);
}

const { lines, concealed } = JSON.parse(received.output[0]);
const paper = received.storage.paper.subarray(0, lines * Math.ceil(settings.width / 8));
writeFileSync(picture, convert(pbm(settings.width, lines, paper), picture));
console.log(`${sent.link.sentBytes} bytes sent, ${sent.link.flippedBits} bits flipped`);
console.log(`${lines} of ${height} lines printed, ${concealed} concealed, saved as ${picture}`);
