// Level `best`: passes rows through `BestModel` into the binary arithmetic coder.

import { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { BinaryEncoder } from "../../entropy/arithmetic/binary-encoder";
import { Interval } from "../../entropy/arithmetic/binary-interval";
import { BestModel } from "./best-model";
import { Log, Rules } from "../format";
import { put, type Stage, StageRoom, type WriteRow } from "../stage";

export function bestWriterBytes(channels: number): number {
  return Interval.MOST_BYTES + BestModel.tableBytes(channels);
}

/** @internal */
export function createBestWriter(stage: Stage, channels: number, rules?: Rules): WriteRow {
  const coder = new BinaryEncoder();
  const coded = new Ring(Interval.MOST_BYTES);
  /** A row that takes this is taken back, and starts a frame, where it is written plainly. */
  const rowBytes = StageRoom.A_CHANNEL * (channels + 1);
  const stageLimit = stage.stagedBytes.length - Log.CLOSING_BYTES;

  const model = new BestModel((bit, zeroProbability) => {
    coder.encode(coded, bit, zeroProbability);
    while (coded.used) {
      const byte = takeByte(coded);
      if (stage.stagedCount < stageLimit) put(stage, byte, 8);
    }
    return bit;
  }, channels);

  stage.releaseBits = () => {
    if (rules) {
      // Zeros follow a segment's end, so the number in the interval with the most of them will do.
      let free: number = Interval.TOP;
      while (((coder.low + free) & ~free) > coder.high) free >>= 1;
      for (let rest = (coder.low + free) & ~free; rest; rest = (rest & Interval.LOW_BYTES) << 8)
        put(stage, rest >> 16, 8);
      coder.reset();
    } else coder.flush(coded);
    while (coded.used) put(stage, takeByte(coded), 8);
  };

  return (row, first, index, limit) => {
    const { stagedCount, looseBits, looseCount } = stage;
    if (!index) {
      model.restartModel(channels, rules === Rules.SECOND_TIMED);
      coder.reset();
    }
    const { low, high } = coder;
    let presenceChanges = 0;
    for (let channel = 0; channel < channels; channel++) {
      const value = (channel ? row[channel] : first) as number;
      const absent = value === (value | 0) ? 0 : 1;
      presenceChanges |= absent ^ model.isAbsent(channel);
    }
    presenceChanges = model.codeRowStart(index, presenceChanges);
    for (let channel = 0, toggled = 0; channel < channels; channel++) {
      const value = (channel ? row[channel] : first) as number;
      const absent = value === (value | 0) ? 0 : 1;
      if (presenceChanges)
        toggled = model.codeToggle(channel, absent ^ model.isAbsent(channel), toggled);
      if (!index) model.codeFirst(channel, absent ? NaN : value);
      else if (!absent) model.codeValue(channel, value | 0);
    }
    if (!index || stage.stagedCount < Math.min(limit, stageLimit, stagedCount + rowBytes))
      return Status.DONE;
    stage.stagedCount = stagedCount;
    stage.looseBits = looseBits;
    stage.looseCount = looseCount;
    coder.low = low;
    coder.high = high;
    return Status.NEED_OUTPUT;
  };
}
