// Builds the parts that main.mjs names. It posts lines of progress, and last the paths written.
import { parentPort, workerData } from "node:worker_threads";
import { buildBangleApp } from "./bangle-app.mjs";
import { buildForBrowsers } from "./browser.mjs";
import { buildForDevices } from "./device.mjs";
import { buildForHosts } from "./host.mjs";
import { Output } from "../steps/output.mjs";

const PARTS = {
  devices: buildForDevices,
  app: buildBangleApp,
  hosts: buildForHosts,
  browsers: buildForBrowsers,
};

/** @typedef {keyof typeof PARTS} Part */

/** @type {{ parts: Part[], only: string }} */
const { parts, only } = workerData;
const output = new Output(new RegExp(only));
for (const part of parts) {
  await PARTS[part](output, (line) => parentPort?.postMessage(`${part}: ${line}`));
}
parentPort?.postMessage([...output.written]);
