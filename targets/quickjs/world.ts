// All that outlasts a reboot: the clock, the flash, the link, the sensor and the console.

import { CRC_START, updateCrc } from "../../src/core/crc32";
import { HeatshrinkDecoder } from "../../src/dictionary/heatshrink/heatshrink-decoder";
import { HeatshrinkEncoder } from "../../src/dictionary/heatshrink/heatshrink-encoder";
import { UsageError } from "../host/errors";
import { transcode } from "../host/transcode";
import { type BoardProfile, firmwareOf, profileOf } from "./boards";
import type { CodePort, Firmware, HostPort } from "./globals/base/kit";
import { Link, seededRandom } from "./hardware/link";
import { Pins } from "./hardware/pins";
import { Screen } from "./hardware/screen";
import { type Recording, Sensor } from "./hardware/sensor";
import type { SimulationOptions } from "./options";
import type { BluetoothReport } from "./report";
import { FileSystem } from "./storage/file-system";
import { FlashChip } from "./storage/flash-chip";
import { storagePort } from "./storage/storage-port";

const DEFAULTS = { startTime: Date.UTC(2025, 0), battery: 100, seed: 1 };
/** What a program prints or sends is kept on the host, so there is an end to it. */
const MOST_OUTPUT_BYTES = 1 << 28;
const BYTES_AN_ITEM = 128;

function loadStorage(chip: FlashChip, contents: SimulationOptions["storage"] = {}): FileSystem {
  const files = new FileSystem(chip);
  for (const [name, content] of Object.entries(contents)) {
    const isChunk = name.endsWith("\x01") || Object.hasOwn(contents, `${name.slice(0, -1)}\x01`);
    // A board has no empty files.
    if (content.length > 0 && !files.preload(name, Buffer.from(content), isChunk))
      throw new UsageError(`${name} does not fit in ${chip.capacity} bytes of Storage`);
  }
  return files;
}

function heatshrink(bytes: ArrayBuffer, isDecoding: number): ArrayBuffer {
  const codec = isDecoding ? new HeatshrinkDecoder({ lenient: true }) : new HeatshrinkEncoder();
  return Uint8Array.from(transcode(codec, new Uint8Array(bytes))).buffer;
}

/** Arguments and the result cross as JSON, so that the program gets hold of nothing of the host's. */
function callMock(mock: unknown, json: string): string {
  try {
    const value = (mock as (...values: unknown[]) => unknown)(...JSON.parse(json));
    return JSON.stringify(value instanceof Uint8Array ? { bytes: [...value] } : { value });
  } catch (error) {
    return JSON.stringify({ error: error instanceof Error ? error.message : String(error) });
  }
}

export class World {
  readonly board: BoardProfile;
  readonly firmware: Firmware;
  readonly startTime: number;
  /** Milliseconds since 1970. */
  now: number;
  /** In percent, where a test has set it. */
  battery: number | undefined;
  readonly files: FileSystem;
  readonly link: Link;
  readonly sensor: Sensor;
  readonly pins: Pins;
  readonly screen = new Screen();
  readonly bluetooth: BluetoothReport = { advertisements: [], services: {} };
  readonly lines: string[] = [];
  readonly port: Omit<HostPort, keyof CodePort>;
  private outputBytes = 0;

  constructor(options: SimulationOptions, recording: Recording) {
    const { seed = DEFAULTS.seed, mocks = {} } = options;
    this.board = profileOf(options.board ?? "puck");
    this.firmware = firmwareOf(this.board);
    this.now = this.startTime = options.startTime ?? DEFAULTS.startTime;
    this.battery = options.battery;
    const chip = new FlashChip(this.board.flashBytes, this.firmware.pageBytes);
    this.files = loadStorage(chip, options.storage);
    this.link = new Link(options.faults ?? {}, seededRandom(seed));
    const sensor = (this.sensor = new Sensor(recording, this.now));
    const pins = (this.pins = new Pins(this.firmware));
    this.port = {
      ...storagePort(this.files, this.firmware.storageAddress),
      ...this.screen.port,
      now: () => this.now,
      random: seededRandom(~seed),
      print: (line) => this.print(line),
      send: (packet) => {
        this.noteOutput(packet.byteLength);
        this.link.send(new Uint8Array(packet));
      },
      crc: (bytes) => ~updateCrc(CRC_START, new Uint8Array(bytes), 0, bytes.byteLength) >>> 0,
      heatshrink,
      reading: (kind) => sensor.read(kind),
      newReading: (kind) => sensor.readNews(kind),
      stepsSoFar: () => sensor.steps,
      battery: () => this.battery ?? sensor.readValue("battery", "percent") ?? DEFAULTS.battery,
      readPin: (name) => sensor.readValue("pin", name) ?? pins.read(name),
      writePin: (name, value) => pins.write(name, value),
      pullPin: (name, value) => pins.pull(name, value),
      advertise: (json) => {
        this.noteOutput(json.length);
        this.bluetooth.advertisements.push({
          elapsedMs: this.now - this.startTime,
          ...JSON.parse(json),
        });
      },
      setServices: (json) => void (this.bluetooth.services = JSON.parse(json)),
      callMock: (path, json) => callMock(mocks[path], json),
    };
  }

  /** The firmware's own look at the battery, which is no reading by the program. */
  get charge(): number {
    return this.battery ?? this.sensor.valueOf("battery", "percent") ?? DEFAULTS.battery;
  }

  print(line: string): void {
    this.noteOutput(line.length);
    this.lines.push(line);
  }

  private noteOutput(bytes: number): void {
    this.outputBytes += bytes + BYTES_AN_ITEM;
    if (this.outputBytes > MOST_OUTPUT_BYTES) {
      throw new Error(
        `the program printed and sent more than the limit of ${MOST_OUTPUT_BYTES} bytes`,
      );
    }
  }
}
