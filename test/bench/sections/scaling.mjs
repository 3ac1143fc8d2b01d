// The command line on a file and on multiples of it: time should grow in step, and memory level off.
import { spawnSync } from "node:child_process";
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, inScratchFolder, readCorpus } from "../../support/environment.mjs";
import { printTable } from "../measure.mjs";

const REPORT_USAGE = `data:text/javascript,process.on("exit",()=>console.log(JSON.stringify(process.resourceUsage())))`;

function usage(args, cwd) {
  const command = ["--import", REPORT_USAGE, CLI, ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd });
  if (status !== 0) throw new Error(String(stderr));
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(
    String(stdout).trim().split("\n").pop(),
  );
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
}

const joined = (...files) => Buffer.concat(files.map(readCorpus));
const table = joined("sensor/imu-a.csv");
const rowsStart = table.indexOf("\n") + 1;
const text = joined("text/alice29.txt", "text/cp.html", "text/nmea.log");
const charts = joined(...[1, 2, 3, 4, 5, 6, 7, 8].map((number) => `bilevel/ccitt${number}.pbm`));

/** The smaller file is as large as the corpus's folder of its kind, or larger. */
const JOBS = [
  ["pack", "unpack", table.subarray(0, rowsStart), table.subarray(rowsStart), 6],
  ["pack --level best", "unpack", table.subarray(0, rowsStart), table.subarray(rowsStart), 6],
  ["encode -c lzw", "decode", [], text, 40],
  ["encode -c huffman", "decode", [], text, 40],
  ["encode -c arithmetic", "decode", [], text, 10],
  ["encode -c g4", "decode", [], charts, 1],
  ["encode -c dpcm", "decode", [], joined("gray/camera.pgm"), 16],
];

const startUp = Math.min(...[0, 1, 2].map(() => usage(["--help"]).seconds));

function runBothWays(there, back, head, body, copies) {
  return inScratchFolder((folder) => {
    // A child starts with its parent's peak memory, so the file is never held whole.
    writeFileSync(join(folder, "in"), Buffer.from(head));
    for (let copy = 0; copy < copies; copy++) appendFileSync(join(folder, "in"), body);
    return {
      megabytes: statSync(join(folder, "in")).size / 1e6,
      runs: [
        usage([...there.split(" "), "in", "-o", "packed"], folder),
        usage([back, "packed", "-o", "out"], folder),
      ],
    };
  });
}

printTable(
  "Ten and thirty times the input: processor time without start-up, and peak resident memory",
  JOBS.flatMap(([there, back, head, body, copies]) => {
    const [small, large, largest] = [1, 10, 30].map((times) =>
      runBothWays(there, back, head, body, times * copies),
    );
    return [there, `and ${back}`].map((command, at) => ({
      command,
      "input, MB": small.megabytes,
      seconds: small.runs[at].seconds - startUp,
      "seconds at 10×": large.runs[at].seconds - startUp,
      "at 30×": largest.runs[at].seconds - startUp,
      "memory, MB": Math.round(small.runs[at].megabytes),
      "memory at 10×": Math.round(large.runs[at].megabytes),
      "memory at 30×": Math.round(largest.runs[at].megabytes),
    }));
  }),
);
