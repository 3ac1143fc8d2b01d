// The sensor log's writer under the codec contract. Its state is in variables of the constructor,
// not in fields: on Espruino that is less text to store and to interpret.

import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import type { Row } from "../description";
import { WITH_BEST, WITH_CRC_TABLE } from "../features";
import { Fast, Has, Marker } from "../format";
import { StageRoom } from "../stage";
import { Nibbles } from "./batch-crc";
import { createFrameWriter, Outcome } from "./frame-writer";
import { writerBytes } from "./levels";
import { type SensorEncoderOptions, settingsOf } from "./settings";
import { stageBytes } from "./stage-bytes";

export type { SensorEncoderOptions };

const MODULE = "sensor-encoder";

const enum Ending {
  NOT_ASKED,
  ASKED,
  MARKED,
}

export class SensorEncoder {
  /**
   * Takes a row and returns DONE; or NEED_OUTPUT: drain `output`, then push the same row again.
   * BAD_VALUE refuses this row alone, and changes nothing.
   */
  readonly push: (row: Row, output: Ring) => number;
  /** Makes all rows so far decodable, and ends the output on a multiple of four bytes. */
  readonly flush: (output: Ring) => number;
  /** Flushes, and marks the end of the log. After it `push` returns FINISHED. */
  readonly finish: (output: Ring) => number;
  /** Starts a new log, which may be appended to an old one. Rows not yet flushed are dropped. */
  readonly reset: () => void;

  static tableBytes(options: SensorEncoderOptions): number {
    const settings = settingsOf(options, MODULE);
    const { channelCount, logFlags } = settings;
    return (
      stageBytes(settings, StageRoom.BATCH) +
      (WITH_CRC_TABLE ? Nibbles.TABLE_BYTES : 0) +
      (WITH_BEST
        ? writerBytes(channelCount, logFlags & Has.LEVEL_BEST)
        : Fast.CHANNEL_BYTES * channelCount)
    );
  }

  constructor(options: SensorEncoderOptions) {
    /** Whether `push` has more to see to than its row. */
    let isBusy: boolean;
    let ending: Ending;
    /** How many of the bytes that are due have left. */
    let sent: number;
    const settings = settingsOf(options, MODULE);
    const writer = createFrameWriter(settings, Marker.FULL, StageRoom.BATCH);
    const writeRow = writer.writeRow;
    const batch = writer.batchSource.subarray(0, StageRoom.BATCH);

    /** False if `output` fills. */
    function send(output: Ring): boolean {
      const due = writer.dueCount();
      // A native copy is much quicker, but only a view made beforehand keeps it from allocating.
      if (
        !sent &&
        due >= StageRoom.BATCH &&
        Math.max(output.tail, output.used) + due < output.size
      ) {
        output.data.set(batch, output.tail);
        sent = StageRoom.BATCH;
        output.tail += sent;
        output.used += sent;
      }
      if (sent < due) sent += output.write(writer.batchSource, sent, due - sent);
      isBusy = true;
      if (sent < due) return false;
      if (due) writer.dropDue();
      sent = 0;
      isBusy = ending !== Ending.NOT_ASKED;
      return true;
    }

    function push(row: Row, output: Ring): number {
      if (isBusy) {
        if (ending) return Status.FINISHED;
        if (!send(output)) return Status.NEED_OUTPUT;
      }
      const outcome = writeRow(row);
      if (!outcome) return Status.DONE;
      if (outcome < 0) return Status.BAD_VALUE;
      isBusy = true;
      if (outcome === Outcome.ATTEND) return Status.DONE;
      if (!send(output)) return Status.NEED_OUTPUT;
      writer.openFrame(settings.frameBytes);
      return push(row, output);
    }

    function flush(output: Ring): number {
      while (ending === Ending.ASKED && send(output)) {
        if (writer.markEnd()) ending = Ending.MARKED;
        else writer.openFrame(settings.frameBytes);
      }
      if (send(output) && !ending) writer.flushRows();
      return send(output) && ending !== Ending.ASKED ? Status.DONE : Status.NEED_OUTPUT;
    }

    this.push = push;
    this.flush = flush;
    this.finish = (output) => {
      ending = ending || Ending.ASKED;
      return flush(output);
    };
    (this.reset = () => {
      writer.restartRecording();
      ending = Ending.NOT_ASKED;
      isBusy = false;
      sent = 0;
    })();
  }
}
