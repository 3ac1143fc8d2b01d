// Writes a sensor log: frames that each decode alone, cut into segments that each end in a
// checksum. Rows are staged in a small buffer and leave in batches; a frame is never held.
//
// The state is in variables of the constructor, not in fields: on Espruino that is a fifth less
// text to store and to interpret.

import { CRC_START } from "../../core/crc32";
import { integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { Status } from "../../core/status";
import { batchCrc, createNibbleTable, Nibbles } from "./batch";
import {
  channelCount,
  type ChannelOptions,
  describeChannels,
  isTime,
  perChannel,
  type Row,
} from "../description";
import { createFastWriter } from "../fast/fast-row-writer";
import { WITH_BEST, WITH_CRC_TABLE, WITH_MAX_ERROR, WITH_WHOLE_API } from "../features";
import { Fast, Log, Marker, NAME_SEPARATOR } from "../format";
import { createWriter, levelFlag, writerBytes } from "./levels";
import { quantize, quantizeRow } from "../quantize";
import {
  createStage,
  put,
  putCheckpoint,
  putHeaderStart,
  putNumber,
  putSevens,
  StageRoom,
} from "../stage";

export interface SensorEncoderOptions extends ChannelOptions {
  /** Every frame repeats them, so keep them short. */
  names?: string[];
  /** `best` is smaller and much slower. The default is `fast`. */
  level?: "fast" | "best";
  /** The most bytes in a frame, and so the most that one damaged byte can cost. Default 4,096. */
  frameSize?: number;
}

export class SensorEncoder {
  /**
   * Takes a row and returns DONE; or NEED_OUTPUT: drain `output`, then push the same row again.
   * After BAD_VALUE no more rows are taken, but `flush` and `finish` still save the earlier ones.
   */
  readonly push: (row: Row, output: Ring) => number;
  /** Makes all rows so far decodable, for at most 10 bytes (14 at level `best`). */
  readonly flush: (output: Ring) => number;
  /** Flushes, and marks the end of the log. After it `push` returns FINISHED. */
  readonly finish!: (output: Ring) => number;
  /** Starts a new log, which may be appended to an old one. Rows not yet flushed are dropped. */
  readonly reset: () => void;

  static readonly tableBytes = (WITH_WHOLE_API && tableBytes) as typeof tableBytes;

  constructor(options: SensorEncoderOptions) {
    const channels = channelCount(options);
    const hasTime = options.time;
    const maxErrors = WITH_MAX_ERROR ? perChannel(options, "maxError", Log.MAX_ERROR) : [];
    const quantized = WITH_MAX_ERROR && options.maxError ? maxErrors.slice() : undefined;
    const level = WITH_BEST ? levelFlag(options.level) : 0;
    const names = (options.names || []).join(NAME_SEPARATOR);
    const numbers = describeChannels(options, level).concat(maxErrors, names.length);
    const frameSize = integerOption(
      "frameSize",
      options.frameSize,
      Log.LEAST_FRAME_BYTES + 4 * channels + names.length,
      Log.MAX_FRAME_BYTES,
      Log.DEFAULT_FRAME_BYTES,
    );
    const stage = createStage(StageRoom.SHARED + StageRoom.A_CHANNEL * channels);
    const writeRow = WITH_BEST
      ? createWriter(stage, channels, level)
      : createFastWriter(stage, channels);
    const batch = WITH_WHOLE_API ? stage.stagedBytes.subarray(0, StageRoom.BATCH) : undefined;
    const crcTable = WITH_CRC_TABLE ? createNibbleTable() : undefined;

    /** DONE while rows are welcome, else what `push` returns. */
    let state: Status;
    let rowsBeforeFrame: number;
    /** Negative between frames. */
    let rowsInFrame: number;
    /** How many of them a checkpoint covers; Infinity after the last checkpoint of all. */
    let rowsChecked: number;
    /** What the frame can still take, staged bytes included, leaving room to close it. */
    let room: number;
    let lastTime: number;
    let crc: number;
    /** How many staged bytes have left; negative until they are in the checksum. */
    let sent: number;
    /** The next part of the header: negative in `numbers`, counted from its end; then in `names`. */
    let describing: number;
    let checksumIsDue: boolean | number;
    /** Whether there is something to send, or a frame to start, before a row can be staged. */
    let isBusy: boolean | number;

    function startFrame(): void {
      putHeaderStart(stage, rowsBeforeFrame, lastTime);
      describing = -numbers.length;
      rowsInFrame = rowsChecked = 0;
      room = frameSize - Log.CLOSING_BYTES;
      crc = CRC_START;
    }

    function checkpoint(marker: Marker): void {
      putCheckpoint(stage, marker, rowsInFrame);
      rowsChecked = rowsInFrame;
      isBusy = checksumIsDue = true;
    }

    /** Sends what is staged, and the header or checksum that is due. False if `output` fills. */
    function send(output: Ring): boolean {
      isBusy = true;
      while (stage.stagedCount) {
        if (sent < 0) {
          crc = batchCrc(crc, stage.stagedBytes, stage.stagedCount, crcTable);
          room -= stage.stagedCount;
          sent = 0;
          // A native copy is much quicker, but only a view made beforehand keeps it from allocating.
          if (
            WITH_WHOLE_API &&
            stage.stagedCount > StageRoom.BATCH &&
            Math.max(output.tail, output.used) < output.size - StageRoom.BATCH
          ) {
            output.data.set(batch!, output.tail);
            sent = StageRoom.BATCH;
            output.tail += sent;
            output.used += sent;
          }
        }
        sent += output.write(stage.stagedBytes, sent, stage.stagedCount - sent);
        if (sent < stage.stagedCount) return false;
        sent = -1;
        for (
          stage.stagedCount = 0;
          stage.stagedCount < StageRoom.BATCH && describing < names.length;
          describing++
        ) {
          if (describing < 0) putNumber(stage, numbers[numbers.length + describing]);
          else {
            // Espruino gives whole code points, which can be wider than 16 bits.
            const code = Math.min(names.charCodeAt(describing), 0xfffd);
            if (code > 127) put(stage, code | 0x10000, 17);
            else put(stage, code, 8);
          }
        }
        if (checksumIsDue) putSevens(stage, ~crc, Log.CHECKSUM_BYTES);
        checksumIsDue = false;
      }
      isBusy = rowsInFrame < 0;
      return true;
    }

    if (options.names)
      integerOption("name count", names.split(NAME_SEPARATOR).length, channels, channels);
    if (
      (!WITH_MAX_ERROR && options.maxError) ||
      (!WITH_BEST && (options.level || "fast") !== "fast")
    ) {
      throw Error("options need a larger module");
    }

    function push(row: Row, output: Ring): number {
      if (state || !row || row.length !== channels) return (state = state || Status.BAD_VALUE);
      if (WITH_MAX_ERROR && quantized) quantizeRow(row, maxErrors, quantized);
      let first = (WITH_MAX_ERROR && quantized && !hasTime ? quantized : row)[0];
      if (hasTime) {
        if (!isTime(first)) return (state = Status.BAD_VALUE);
        first = WITH_MAX_ERROR ? quantize(first, maxErrors[0] | 0) : first - (first % 1);
        if (rowsInFrame < 0) lastTime = first;
        first -= lastTime;
        // Only a frame's header can hold so long a jump.
        if (first !== (first | 0) && rowsInFrame) room = first = 0;
      }
      if (isBusy) {
        if (send(output) && rowsInFrame < 0) startFrame();
        if (!send(output)) return Status.NEED_OUTPUT;
      }
      if (
        (state = writeRow(WITH_MAX_ERROR && quantized ? quantized : row, first, rowsInFrame, room))
      ) {
        if (state < 0) return state;
        checkpoint(Marker.FULL);
        state = Status.DONE;
        rowsBeforeFrame += rowsInFrame;
        rowsInFrame = -1;
        return push(row, output);
      }
      if (hasTime) lastTime += first!;
      if (++rowsInFrame >= Log.MAX_FRAME_ROWS) room = 0;
      isBusy = stage.stagedCount > StageRoom.BATCH;
      return Status.DONE;
    }

    this.push = push;

    const flush = (this.flush = (output) => {
      if (send(output) && rowsInFrame > rowsChecked) checkpoint(Marker.FLUSH);
      return send(output) ? (state === Status.FINISHED ? Status.DONE : state) : Status.NEED_OUTPUT;
    });

    if (WITH_WHOLE_API)
      this.finish = (output) => {
        while (rowsChecked <= Log.MAX_FRAME_ROWS && send(output)) {
          if (rowsInFrame < 0) startFrame();
          else {
            checkpoint(Marker.END);
            rowsChecked = Infinity;
            state = state || Status.FINISHED;
          }
        }
        return flush(output);
      };

    (this.reset = () => {
      state = rowsBeforeFrame = rowsChecked = lastTime = checksumIsDue = 0;
      stage.stagedCount = stage.looseCount = 0;
      isBusy = rowsInFrame = sent = -1;
    })();
  }
}

function tableBytes(options: SensorEncoderOptions): number {
  const channels = channelCount(options);
  const shared = StageRoom.SHARED + (WITH_CRC_TABLE ? Nibbles.TABLE_BYTES : 0);
  return WITH_BEST
    ? shared + StageRoom.A_CHANNEL * channels + writerBytes(channels, levelFlag(options.level))
    : shared + (StageRoom.A_CHANNEL + Fast.CHANNEL_BYTES) * channels;
}
