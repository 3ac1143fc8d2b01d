// All that outlasts a reboot: the clock, the flash, the link, the sensor and the console.

import { CRC_START, updateCrc } from "../../src/core/crc32";
import { UsageError } from "../host/errors";
import { type BoardProfile, firmwareOf, profileOf } from "./boards";
import { Feed } from "./feed";
import type { Firmware, HostPort } from "./globals/kit";
import { Link, seededRandom } from "./link";
import { moduleText } from "./modules";
import type { SimulationOptions } from "./options";
import { builtInColumns, recordingOf } from "./sensor";
import { FileSystem } from "./storage/file-system";
import { FlashChip } from "./storage/flash-chip";
import { storagePort } from "./storage/storage-port";

const DEFAULTS = { startTime: Date.UTC(2025, 0), intervalMs: 100, battery: 100, seed: 1 };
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

export class World {
  readonly board: BoardProfile;
  readonly firmware: Firmware;
  readonly startTime: number;
  /** Milliseconds since 1970. */
  now: number;
  battery: number;
  readonly files: FileSystem;
  readonly link: Link;
  readonly readings: Feed<(number | null)[]>;
  readonly lines: string[] = [];
  readonly port: HostPort;
  row: (number | null)[];
  private outputBytes = 0;

  constructor(private readonly options: SimulationOptions) {
    const { seed = DEFAULTS.seed, sensor } = options;
    this.board = profileOf(options.board ?? "puck");
    this.firmware = firmwareOf(this.board);
    this.now = this.startTime = options.startTime ?? DEFAULTS.startTime;
    this.battery = options.battery ?? DEFAULTS.battery;
    const chip = new FlashChip(this.board.flashBytes, this.firmware.pageBytes);
    this.files = loadStorage(chip, options.storage);
    this.link = new Link(options.faults ?? {}, seededRandom(seed));
    const recording = recordingOf(sensor ?? { rows: [] });
    this.readings = new Feed(recording.rows, this.now, sensor?.intervalMs ?? DEFAULTS.intervalMs);
    this.row = this.readings.next ?? [];
    const { axes, temperature } = builtInColumns(recording.names);
    this.port = {
      ...storagePort(this.files, this.firmware.storageAddress),
      now: () => this.now,
      random: seededRandom(~seed),
      print: (line) => this.print(line),
      send: (packet) => {
        this.noteOutput(packet.byteLength);
        this.link.send(new Uint8Array(packet));
      },
      crc: (bytes) => ~updateCrc(CRC_START, new Uint8Array(bytes), 0, bytes.byteLength) >>> 0,
      source: (name) => this.findModule(name),
      reading: (kind) =>
        JSON.stringify(
          kind === "row"
            ? this.row
            : (kind === "accel" ? axes : [temperature]).map((column) => this.row[column]),
        ),
      battery: () => this.battery,
    };
  }

  findModule(name: string): string | undefined {
    const { modules = {} } = this.options;
    if (Object.hasOwn(modules, name)) return modules[name];
    const stored = this.files.read(name);
    return stored ? Buffer.from(stored).toString() : moduleText(name);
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
