// The radio example and the manual's commands, from a board to a CSV file.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import * as web from "../../dist/esm/targets/web/index.mjs";
import { inScratchFolder, ROOT, runCli } from "../support/environment.mjs";

const EXAMPLE = join(ROOT, "targets/espruino/examples/radio-sender");
const program = readFileSync(`${EXAMPLE}.js`, "utf8");
const options = JSON.parse(readFileSync(`${EXAMPLE}.json`, "utf8"));
const manual = readFileSync(join(ROOT, "docs/radio.md"), "utf8");

const readings = Array.from({ length: 900 }, (_, row) => 20 + 3 * Math.sin(row / 40));
const lines = readings.map((reading, row) => `${1000 * (row + 1)},${reading.toFixed(2)}`);
const run = (faults) =>
  simulate({
    program,
    startTime: 0,
    sensor: { rows: readings.map((reading) => [reading]), intervalMs: 1000 },
    faults,
  });

it("gives every reading that got through, and names the others", async () => {
  const { packets } = await run({ packetLoss: 0.2 });
  const gaps = [];
  const csv = web.unpackPackets(packets, options, {
    rowNumbers: true,
    onLoss: (message) => gaps.push(Number(/gap of (\d+)/.exec(message)[1])),
  });
  const got = csv.trim().split("\n").slice(1);
  const numbers = got.map((line) => parseInt(line));
  expect(got).toEqual(numbers.map((row) => `${row},${lines[row]}`));
  expect(gaps.length).toBeGreaterThan(0);
  expect(gaps.reduce((sum, rows) => sum + rows, got.length)).toBe(numbers.at(-1) - numbers[0] + 1);
});

it("runs the manual's commands", () =>
  inScratchFolder((cwd) => {
    for (const ending of ["js", "json"])
      cpSync(`${EXAMPLE}.${ending}`, join(cwd, `radio-sender.${ending}`));
    for (const command of manual.match(/(?<=^npx bitwring ).*/gm)) {
      expect(runCli(command.split(" "), { cwd }), command).toMatchObject({ status: 0 });
    }
    const text = (name) => readFileSync(join(cwd, name), "utf8");
    expect(text("readings.csv")).toMatch(/^time,celsius\n(\d+,-?\d+\.\d\d\n){60}$/);
    const decodeUplink = new Function(`${text("formatter.js")};return decodeUplink`)();
    const bytes = [...Buffer.from(text("packets.txt").split("\n")[0], "hex")];
    const [{ time, celsius }] = decodeUplink({ bytes }).data.rows;
    expect(`${time},${celsius.toFixed(2)}`).toBe(text("readings.csv").split("\n")[1]);
  }));

it("runs the manual's web page, on a mock of Web Bluetooth", async () => {
  const [, script] = /^```javascript\nimport.*?\n(.*?)^```/ms.exec(manual);
  const elements = { "#connect": {}, "#csv": {} };
  let notify;
  const characteristic = {
    addEventListener: (_, listener) => (notify = listener),
    startNotifications() {},
  };
  const service = { getCharacteristic: (uuid) => uuid === 0xabcd && characteristic };
  const server = { getPrimaryService: (uuid) => uuid === 0xbcde && service };
  const page = {
    ...web,
    fetch: () => ({ json: () => options }),
    document: { querySelector: (id) => elements[id] },
    navigator: { bluetooth: { requestDevice: () => ({ gatt: { connect: () => server } }) } },
    console: { log() {} },
  };
  await new Function(...Object.keys(page), `return (async () => {${script}})()`)(
    ...Object.values(page),
  );
  await elements["#connect"].onclick();
  for (const packet of (await run()).packets)
    notify({ target: { value: new DataView(Uint8Array.from(packet).buffer) } });
  expect(elements["#csv"].value).toBe(`time,celsius\n${lines.join("\n")}\n`);
});
