import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { decodePacket, unpackPackets } from "../../dist/esm/targets/web/index.mjs";
import { START_TIME } from "../sensor/rows.mjs";
import { inScratchFolder, runCli } from "../support/environment.mjs";
import { packetsOf } from "./packets.mjs";

const OPTIONS = {
  names: ["time", "°C"],
  time: true,
  resolution: 0.01,
  compact: true,
  packetSize: 11,
};
const READINGS = ["21.37", "-0.50", "", "20.00"];
const LINES = READINGS.map((reading, at) => `${START_TIME + at},${reading}\n`);
const CSV = `time,°C\n${LINES.join("")}`;
const rows = READINGS.map((reading, at) => [START_TIME + at, parseFloat(reading)]);
const packets = packetsOf(rows, OPTIONS, 1).map((packet) => Buffer.from(packet));
const hex = packets.map((packet) => packet.toString("hex"));
const base64 = packets.map((packet) => packet.toString("base64"));

const uplink = (at, { device = "shed", port = 1, payload = base64[at] } = {}) => ({
  end_device_ids: { device_id: device, dev_eui: `00000000000000${device.length}A` },
  received_at: `2026-01-01T00:00:0${at}.868680817Z`,
  uplink_message: { f_port: port, f_cnt: at, frm_payload: payload },
});
const uplinks = packets.map((_, at) => uplink(at));
const jsonLines = (messages, spell = JSON.stringify) =>
  messages.map((each) => spell(each)).join("\n");

it.each(
  Object.entries({
    hex: hex.join("\n"),
    "hex from Windows": `\ufeff# a note\r\n\r\n${hex.join(" \r\n").toUpperCase()}\r\n`,
    "hex in groups": hex.map((line, at) => line.match(/../g).join(" :-,"[at])).join("\r"),
    "hex with 0x": hex.map((line) => line.replace(/../g, "0x$&, ")).join("\n"),
    base64: base64.join("\n"),
    "base64 for URLs, in quotes": packets
      .map((packet) => `"${packet.toString("base64url")}"`)
      .join("\n"),
    "hex and base64": [hex[0], base64[1], hex[2], base64[3]].join("\n"),
    "a webhook's messages": jsonLines(uplinks),
    "the uplinks alone": jsonLines(uplinks.map((each) => each.uplink_message)),
    "indented lines of JSON": jsonLines(uplinks, (each) => `  ${JSON.stringify(each)}`),
    "messages over many lines": jsonLines(uplinks, (each) => JSON.stringify(each, null, 2)),
    "MQTT's topics and messages": jsonLines(
      uplinks,
      (each) => `v3/app/devices/shed/up ${JSON.stringify(each)}`,
    ),
    "the Storage Integration's answer": jsonLines(uplinks.map((result) => ({ result }))),
    "a list, among messages with no readings": JSON.stringify([
      { join_accept: {} },
      null,
      { uplink_message: { f_cnt: 9 } },
      uplink(0, { port: 0, payload: "AAAA" }),
      ...uplinks,
    ]),
    "the console's events": JSON.stringify(
      uplinks.toReversed().flatMap((data, at) => [
        { name: "as.up.data.forward", data },
        { name: "ns.up.data.forward", data: uplink(at, { payload: "c2VjcmV0" }) },
      ]),
      null,
      2,
    ),
    "ChirpStack's events": jsonLines(
      base64.map((data) => ({ deviceInfo: { devEui: "01" }, fPort: 2, data })),
    ),
  }),
)("reads %s", (_, capture) => {
  expect(unpackPackets(capture, OPTIONS)).toBe(CSV);
});

it("takes a short line for base64 among base64, though it could be hex", () => {
  const options = { channels: 1, compact: true };
  const lines = packetsOf([[3], [300], [30000]], options, 1).map((each) =>
    Buffer.from(each).toString("base64"),
  );
  expect(lines[0]).toMatch(/^[\dA-F]{4}$/i);
  expect(unpackPackets(lines.join("\n"), options)).toBe("3\n300\n30000\n");
});

it("asks which device or port is meant, and takes only that", () => {
  const capture = jsonLines([
    ...uplinks,
    uplink(1, { device: "attic" }),
    uplink(2, { port: 9, payload: "AA==" }),
  ]);
  const unpack = (choice) => () => unpackPackets(capture, OPTIONS, choice);
  expect(unpack({})).toThrow("choose a --device among those in the capture: shed, attic");
  expect(unpack({ device: "barn" })).toThrow("shed, attic");
  expect(unpack({ device: "shed" })).toThrow("choose a --port among those in the capture: 1, 9");
  expect(unpack({ device: "000000000000004a", port: 1 })()).toBe(CSV);
});

it("reads on past a message that is cut short", () => {
  const losses = [];
  const capture = `{"end_device_ids":{"dev\n${jsonLines(uplinks)}`;
  expect(unpackPackets(capture, OPTIONS, { onLoss: (loss) => losses.push(loss) })).toBe(CSV);
  expect(losses).toEqual(["line 1: it is not valid JSON"]);
});

it("chooses times and columns, and writes JSON Lines, as for a log", () => {
  const settings = { from: START_TIME + 1, to: START_TIME + 3, columns: ["°C"], format: "jsonl" };
  const lines = unpackPackets(packets, OPTIONS, settings).trim().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toEqual([{ "°C": -0.5 }, { "°C": null }]);
  expect(() => unpackPackets(packets, { channels: 2 }, settings)).toThrow("with time: true");
});

it("decodes one packet from the DataView that Web Bluetooth gives", () => {
  const { buffer } = Uint8Array.of(9, ...packets[1], 9);
  expect(decodePacket(new DataView(buffer, 1, packets[1].length), OPTIONS)).toEqual({
    firstRow: 1,
    rowModulus: 8192,
    rows: [{ time: START_TIME + 1, "°C": -0.5 }],
  });
  expect(() => decodePacket(hex[0], OPTIONS)).toThrow("a packet must be a Uint8Array");
});

describe("the command", () => {
  const unpack = (capture, { options = OPTIONS, flags = ["--packets", "o.json"] } = {}) =>
    inScratchFolder((cwd) => {
      writeFileSync(join(cwd, "o.json"), JSON.stringify(options));
      writeFileSync(join(cwd, "in.txt"), capture);
      const { status, stderr } = runCli(["unpack", ...flags, "in.txt", "-o", "out.csv"], { cwd });
      const path = join(cwd, "out.csv");
      return { status, stderr, csv: existsSync(path) ? readFileSync(path, "utf8") : undefined };
    });

  it("exits 0 for repeats and disorder, in UTF-16 too", () => {
    const capture = Buffer.from(
      `\ufeff${[1, 0, 1, 3, 2].map((at) => hex[at]).join("\r\n")}`,
      "utf16le",
    );
    expect(unpack(capture)).toEqual({
      status: 0,
      stderr: "bitwring: in.txt: left out 1 repeated packet\n",
      csv: CSV,
    });
  });

  it("writes what arrived, names what did not, and exits 1", () => {
    expect(unpack([hex[0], "disconnected", hex[1].slice(0, 8), hex[3]].join("\n"))).toEqual({
      status: 1,
      csv: `time,°C\n${LINES[0]}${LINES[3]}`,
      stderr: [
        "line 2: it is neither hex nor base64",
        "line 3: the packet ends in mid-row: it is cut short, or the sender has other options",
        "gap of 2 rows before line 4: rows 1 to 2 are missing",
      ]
        .map((line) => `bitwring: in.txt: ${line}\n`)
        .join(""),
    });
  });

  it("joins captures that overlap", () => {
    const { status, csv } = unpack(hex.join("\n"), { flags: ["--packets", "o.json", "in.txt"] });
    expect([status, csv]).toEqual([0, CSV]);
  });

  it("keeps a name from running in a spreadsheet", () => {
    const options = { ...OPTIONS, names: ["time", "=1+A1"] };
    expect(unpack(hex[0], { options }).csv).toBe(`time,'=1+A1\n${LINES[0]}`);
  });

  it.each([
    ["in.txt: it holds no packets", 1, "\n"],
    ["in.txt: it is not text", 1, Buffer.concat(packets)],
    [
      "no packet can be read; line 1: the packet fails its checksum",
      1,
      hex[0],
      { options: { channels: 2 } },
    ],
    ["o.json: unknown option Compact", 2, hex[0], { options: { channels: 2, Compact: true } }],
    ["need --packets", 2, hex[0], { flags: ["--row-numbers"] }],
  ])("says %j, and writes nothing", (message, status, capture, more) => {
    expect(unpack(capture, more)).toEqual({
      status,
      stderr: expect.stringContaining(message),
      csv: undefined,
    });
  });
});
