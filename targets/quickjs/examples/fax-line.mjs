// node fax-line.mjs OUT.png [PAGE]: a simulated scanner sends a page to a simulated fax terminal
// over a noisy line, each within a 64 KB heap. PAGE is a PBM, TIFF or GIF; the default is synthetic.
import { readFileSync, writeFileSync } from "node:fs";
import { decode, encode } from "bitwring/node";
import { simulate } from "bitwring/simulator";

const [picture = "received.png", pagePath] = process.argv.slice(2);
const source = (name) => readFileSync(new URL(name, import.meta.url), "utf8");
const pbm = (width, height, rows) => Buffer.concat([Buffer.from(`P4\n${width} ${height}\n`), rows]);
/** Any page to any container, by way of a lossless codec. */
const convert = (page, outputName) => Buffer.from(decode(encode("g4", page), { outputName }));

function rings() {
  const rows = new Uint8Array(216 * 1100);
  for (let y = 0; y < 1100; y++) {
    for (let x = 0; x < 1728; x++)
      rows[216 * y + (x >> 3)] |= (Math.hypot(x - 864, y - 550) & 32 ? 128 : 0) >> (x & 7);
  }
  return pbm(1728, 1100, rows);
}

async function run(name, options) {
  const report = await simulate({
    program: source(name),
    programName: name,
    board: "fax",
    ...options,
  });
  if (!report.ok) throw new Error(report.failures.join("\n"));
  console.log(`${name}: ${report.heap.peakBytes} of ${report.heap.capBytes} bytes of heap`);
  return report;
}

const file = pagePath ? convert(readFileSync(pagePath), "page.pbm") : rings();
const [header, width, height] = /^P4\n(\d+) (\d+)\n/.exec(file.toString("latin1", 0, 32));
const lineBytes = Math.ceil(width / 8);
const page = file.subarray(header.length, header.length + lineBytes * height);
const settings = JSON.stringify({ width: Number(width) });

const scanner = await run("scanner.js", {
  storage: { settings, page },
  faults: { bitErrorRate: 5e-5 },
});
const terminal = await run("fax-terminal.js", { storage: { settings }, incoming: scanner.packets });

const { lines, concealed } = JSON.parse(terminal.output[0]);
writeFileSync(
  picture,
  convert(pbm(width, lines, terminal.storage.paper.subarray(0, lines * lineBytes)), picture),
);
console.log(`${scanner.link.sentBytes} bytes sent, ${scanner.link.flippedBits} bits flipped`);
console.log(`${lines} of ${height} lines printed, ${concealed} concealed, saved as ${picture}`);
