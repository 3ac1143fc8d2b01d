// The inverse of best-row-writer.ts.

import { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { BinaryDecoder } from "../../entropy/arithmetic/binary-decoder";
import { Rules } from "../format";
import { BestModel } from "./best-model";
import type { RowReader, SegmentReader } from "../segment-reader";

export function bestReaderBytes(maxChannels: number): number {
  return 1 + BestModel.tableBytes(maxChannels);
}

/** @internal */
export function createBestReader(source: SegmentReader, maxChannels: number): RowReader {
  const coder = new BinaryDecoder();
  const nextByte = new Ring(1);
  const model = new BestModel((_, zeroProbability) => {
    for (;;) {
      const bit = coder.decode(nextByte, zeroProbability);
      if (bit >= 0) return bit;
      putByte(nextByte, source.takeBits(8));
    }
  }, maxChannels);
  let channels = 0;

  return {
    restartRows(count, rules) {
      channels = count;
      model.restartModel(count, rules === Rules.SECOND_TIMED);
    },

    startSegment() {
      coder.reset();
    },

    readRow(row, index) {
      const presenceChanges = model.codeRowStart(index, 0);
      for (let channel = 0, toggled = 0; channel < channels; channel++) {
        if (presenceChanges) toggled = model.codeToggle(channel, 0, toggled);
        if (!index) row[channel] = model.codeFirst(channel, 0);
        else row[channel] = model.isAbsent(channel) ? NaN : model.codeValue(channel, 0);
      }
    },
  };
}
