// `npm start [FILE.csv]`: compresses a log on a simulated device, and checks it on the host.

import { readChunks } from "../cli/common/files";
import { printTable, runCommand } from "../cli/common/messages";
import { runDemo } from "./run-demo";
import { syntheticSample } from "./synthetic";

const path = process.argv[2];
void runCommand(async () => {
  const facts = await runDemo(path === undefined ? [syntheticSample()] : readChunks(path));
  printTable([["input", path ?? "a synthetic accelerometer sample"], ...facts]);
});
