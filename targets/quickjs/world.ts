// All that outlasts a reboot: the clock, the flash, the link and the console.

import { CRC_START, updateCrc } from "../../src/core/crc32";
import type { Port } from "./device-globals";
import type { Flash } from "./flash";
import type { Link } from "./link";
import { Halt } from "./machine";

/** What a program prints or sends is kept on the host, so there is an end to it. */
const MOST_OUTPUT_BYTES = 1 << 28;
const BYTES_AN_ITEM = 128;

export class World {
  readonly lines: string[] = [];
  private outputBytes = 0;

  constructor(
    /** Milliseconds since 1970. */
    public now: number,
    readonly flash: Flash,
    readonly link: Link,
    private readonly random: () => number,
  ) {}

  port(findModule: (name: string) => string | undefined): Port {
    const { flash } = this;
    return {
      now: () => this.now,
      random: this.random,
      print: (line) => {
        this.noteOutput(line.length);
        this.lines.push(line);
      },
      send: (packet) => {
        this.noteOutput(packet.byteLength);
        this.link.send(new Uint8Array(packet));
      },
      crc: (bytes) => ~updateCrc(CRC_START, new Uint8Array(bytes), 0, bytes.byteLength) >>> 0,
      source: findModule,
      read: (name, offset, length) => flash.read(name, offset, length)?.slice().buffer,
      write: (name, bytes, offset, size) => {
        if (!flash.write(name, new Uint8Array(bytes), offset, size))
          throw new Halt("power-cut", "the power failed");
      },
      erase: (name) => flash.erase(name),
      list: () => JSON.stringify([...flash.files.keys()]),
      free: () => flash.capacity - flash.usedBytes,
    };
  }

  private noteOutput(bytes: number): void {
    this.outputBytes += bytes + BYTES_AN_ITEM;
    if (this.outputBytes > MOST_OUTPUT_BYTES) {
      throw new Halt(
        "error",
        `the program printed and sent more than the limit of ${MOST_OUTPUT_BYTES} bytes`,
      );
    }
  }
}
