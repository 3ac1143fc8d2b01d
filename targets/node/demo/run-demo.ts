import { SensorEncoder } from "../../../src/sensor/log/sensor-encoder";
import { simulate } from "../../quickjs/simulate";
import { DataError } from "../../host/errors";
import { readLog } from "../../host/log/read/read-log";
import { namesOf, readTable } from "../../host/table/read-table";

const BOARD = { heapBytes: 64 * 1024, flashBytes: 1, packetBytes: 256 };

const deviceProgram = (options: object): string => `
  var bitwring = require("bitwring");
  var log = new bitwring.SensorEncoder(${JSON.stringify(options)});
  var ring = new bitwring.Ring(256), packet = new Uint8Array(256);
  function drain() { Device.send(packet.subarray(0, ring.read(packet))); }
  Device.on("sensor", function (row) {
    while (log.push(row, ring) === bitwring.NEED_OUTPUT) drain();
  });
  E.on("kill", function () {
    while (log.finish(ring) === bitwring.NEED_OUTPUT) drain();
    drain();
  });`;

type Rows = (number | null)[][];

function readIntegers(chunks: Iterable<Uint8Array>): { names: string[]; rows: Rows } {
  const table = readTable(chunks);
  const cells = [...table.rows].filter(({ length }) => length > 0);
  if (cells.length === 0) throw new DataError("the file has no rows");
  const isInteger = (cell: string): boolean => cell.trim() === "" || +cell === (+cell | 0);
  const bad = cells.findIndex((row) => row.length !== cells[0].length || !row.every(isInteger));
  if (bad >= 0) {
    throw new DataError(
      `row ${bad + 1} is not ${cells[0].length} 32-bit integers, as a device logs; bitwring pack takes any table`,
    );
  }
  return {
    names: namesOf(table),
    rows: cells.map((row) => row.map((cell) => (cell.trim() === "" ? null : +cell))),
  };
}

function checkEveryValue(log: Uint8Array[], rows: Rows): void {
  let count = 0;
  for (const event of readLog(log)) {
    if ("loss" in event) throw new DataError(event.loss.message);
    if (!("row" in event)) continue;
    const isSame = rows[count++]?.every((value, channel) =>
      value === null ? Number.isNaN(event.row[channel]) : value === event.row[channel],
    );
    if (!isSame) throw new DataError(`row ${count} came back wrong`);
  }
  if (count < rows.length) throw new DataError(`only ${count} of ${rows.length} rows came back`);
}

/** Returns the lines of a report. */
export async function runDemo(chunks: Iterable<Uint8Array>): Promise<string[][]> {
  const { names, rows } = readIntegers(chunks);
  const channels = rows[0].length;
  const options = { channels, names: names.length === channels ? names : undefined };
  const report = await simulate({
    program: deviceProgram(options),
    board: BOARD,
    sensor: { rows },
  });
  if (!report.ok) throw new DataError(report.failures.join("; "));
  checkEveryValue(report.packets, rows);
  const values = rows.length * channels;
  const width = rows.every((row) => row.every((value) => (value! << 16) >> 16 === (value ?? 0)))
    ? 16
    : 32;
  const size = report.link.sentBytes;
  return [
    ["checked", `all ${values} values came back exactly (${rows.length} rows of ${channels})`],
    ["size", `${size} bytes, from ${(values * width) / 8} as ${width}-bit integers`],
    ["ratio", ((values * width) / 8 / size).toFixed(2)],
    ["bits a value", ((8 * size) / values).toFixed(2)],
    [
      "memory used",
      `${report.heap.peakBytes} of ${BOARD.heapBytes} bytes of QuickJS heap; ${SensorEncoder.tableBytes(options)} are the encoder's tables`,
    ],
  ];
}
