// Reads a sensor log on a host: its frames, their rows, and what is missing between them.

import { Ring } from "../../../../src/core/ring";
import { Status } from "../../../../src/core/status";
import { Has, Log, Marker, NAME_SEPARATOR } from "../../../../src/sensor/format";
import { SensorDecoder } from "../../../../src/sensor/log/sensor-decoder";
import { DataError, statusMessage } from "../../errors";
import { type Annex, readAnnex } from "../layout/annex";
import { inLogOrder } from "./stored-log";

export interface Frame {
  level: "fast" | "best";
  hasTime: boolean;
  /** These two have an entry for each channel. */
  decimals: number[];
  maxErrors: number[];
  /** Empty if the log has none. */
  names: string[];
  /** Present in a frame that was packed from a table. */
  annex?: Annex;
  /** How many rows of its recording come before it. */
  firstRow: number;
  /** Whether it starts another recording than the frame before was part of. */
  isRestart: boolean;
}

export interface Loss {
  /** Rows are counted from 1 at the start of their recording. */
  message: string;
  /** True if nothing is damaged, and only the oldest rows are gone. */
  isOldest: boolean;
}

/** A row is valid only until the next event. */
export type LogEvent = { frame: Frame } | { row: Float64Array } | { loss: Loss };

const RING_BYTES = 1 << 16;

const rowsNamed = (from: number, to: number): string =>
  to === from + 1 ? `row ${to} is` : `rows ${from + 1} to ${to} are`;

/** Espruino's strings are UTF-8 bytes, while other engines' are UTF-16. */
function nameFrom(codes: string): string {
  const decoded = new TextDecoder().decode(Uint8Array.from(codes, (code) => code.charCodeAt(0)));
  return /[\u0100-\uffff]/.test(codes) || decoded.includes("\ufffd") ? codes : decoded;
}

class ReportingDecoder extends SensorDecoder {
  readonly events: LogEvent[] = [];
  private namesText = "";
  private annexBytes = new Uint8Array();
  private recordings = 0;
  private nextRow = 0;
  private lastMarker = Marker.END;
  private damageReported = 0;

  constructor() {
    super({ maxChannels: Log.MAX_CHANNELS, maxFrameSize: Log.MAX_FRAME_BYTES });
    this.keepsWholeNumbers = true;
  }

  /** Reports whatever is missing after the last good segment. */
  noteEnd(): void {
    const damage = this.takeDamage();
    if (this.lastMarker === Marker.END && damage)
      this.lose(`${damage} after the last whole recording`);
    else if (damage || this.lastMarker === Marker.FULL)
      this.lose(this.tailIsLost(), damage || "the log is cut short");
  }

  protected override takeNames(length: number, width: number): void {
    this.namesText = "";
    while (length--) this.namesText += String.fromCharCode(this.takeCharacter(width));
  }

  protected override takeAnnex(length: number): void {
    this.annexBytes = Uint8Array.from({ length }, () => this.source.takeBits(8));
  }

  protected override noteSegment(): void {
    if (this.scanner.startsFrame) {
      const { channels, frameFlags } = this;
      const frame: Frame = {
        level: frameFlags & Has.LEVEL_BEST ? "best" : "fast",
        hasTime: (frameFlags & Has.TIME) !== 0,
        decimals: Array.from(this.channelDecimals.subarray(0, channels)),
        maxErrors: Array.from(
          this.channelErrors.subarray(0, channels),
          (steps, channel) => steps * (this.channelSteps[channel] || 1),
        ),
        names: this.namesText ? this.namesText.split(NAME_SEPARATOR).map(nameFrom) : [],
        annex: frameFlags & Has.ANNEX ? readAnnex(this.annexBytes, channels) : undefined,
        firstRow: this.firstRow,
        isRestart: this.noteGap(),
      };
      this.events.push({ frame });
    }
    this.nextRow = this.firstRow + this.scanner.rowsAtEnd;
    this.lastMarker = this.scanner.endMarker;
  }

  /** Reports whatever is missing before a frame. Returns true if the frame starts a recording. */
  private noteGap(): boolean {
    const { firstRow, nextRow, lastMarker } = this;
    const damage = this.takeDamage();
    const isRestart = lastMarker === Marker.END || firstRow < nextRow;
    const lost: string[] = [];
    if (isRestart) {
      if (lastMarker === Marker.FULL || (damage && lastMarker !== Marker.END))
        lost.push(this.tailIsLost());
      this.recordings++;
    }
    const from = isRestart ? 0 : nextRow;
    const isOldest = !damage && isRestart && this.recordings === 1;
    const fate = isOldest
      ? "gone: the log has dropped its oldest part"
      : `lost${this.inRecording()}`;
    if (firstRow > from) lost.push(`${rowsNamed(from, firstRow)} ${fate}`);
    if (lost.length > 0) this.lose(lost.join(", and "), damage, isOldest);
    else if (damage)
      this.lose(
        `before row ${firstRow + 1}${this.inRecording()}, any rows that they held are lost`,
        damage,
      );
    return isRestart;
  }

  private takeDamage(): string {
    const bytes = this.scanner.strayBytes - this.damageReported;
    this.damageReported += bytes;
    return bytes > 0
      ? `${bytes} ${bytes === 1 ? "byte is" : "bytes are"} damaged or cut short`
      : "";
  }

  private inRecording(): string {
    return this.recordings > 1 ? ` in recording ${this.recordings}` : "";
  }

  private tailIsLost(): string {
    return `any rows from ${this.nextRow + 1} on are lost${this.inRecording()}`;
  }

  private lose(what: string, cause = "", isOldest = false): void {
    this.events.push({ loss: { message: cause ? `${cause}: ${what}` : what, isOldest } });
  }
}

export function* readLog(chunks: Iterable<Uint8Array>): Generator<LogEvent> {
  const decoder = new ReportingDecoder();
  const input = new Ring(RING_BYTES);
  const row = new Float64Array(Log.MAX_CHANNELS);
  const rowEvent = { row };
  let fed = 0;
  function* work(): Generator<LogEvent> {
    for (let status: number = Status.NEED_OUTPUT; status === Status.NEED_OUTPUT;) {
      status = decoder.pull(input, row);
      if (decoder.events.length > 0) yield* decoder.events.splice(0);
      if (status === Status.NEED_OUTPUT) yield rowEvent;
      const isLoss =
        status === Status.TRUNCATED ||
        status === Status.BAD_CHECKSUM ||
        status === Status.BAD_SIGNATURE;
      if (status < 0 && !isLoss)
        throw new DataError(`near byte ${fed - input.used}: ${statusMessage(status)}`, status);
    }
  }
  for (const chunk of inLogOrder(chunks)) {
    for (let offset = 0; offset < chunk.length;) {
      const count = input.write(chunk, offset);
      offset += count;
      fed += count;
      yield* work();
    }
  }
  input.close();
  yield* work();
  if (decoder.channels === 0) {
    const cause =
      fed === 0 ? "it is empty" : "it is no sensor log, or its only frame is damaged or cut short";
    throw new DataError(
      `no rows can be read: ${cause}`,
      fed === 0 ? Status.TRUNCATED : Status.BAD_SIGNATURE,
    );
  }
  decoder.noteEnd();
  yield* decoder.events;
}
