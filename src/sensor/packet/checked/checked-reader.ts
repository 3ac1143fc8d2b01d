import { Status } from "../../../core/status";
import { createFastReader } from "../../fast/fast-row-reader";
import type { SegmentReader } from "../../segment-reader";
import type { PacketHeader, PacketReader, PacketShape } from "../shape/packet-shape";
import { Checked, packetChecksum, packetCrcStart } from "./checked-format";

/** @internal */
export function createCheckedReader(
  source: SegmentReader,
  shape: PacketShape,
  header: PacketHeader,
): PacketReader {
  const bytes = source.bytes;
  const rows = createFastReader(source, shape.channelTotal);
  const crcStart = packetCrcStart(shape, bytes);
  const hasTime = !shape.timeChannel;
  let time = 0;

  return {
    openPacket(length) {
      const end = length - Checked.TRAILER_BYTES;
      if (end <= Checked.NUMBER_BITS / 8) return Status.TRUNCATED;
      const stored = (bytes[end + 1] << 8) | bytes[end + 2];
      if (stored !== packetChecksum(crcStart, bytes, end + 1)) return Status.BAD_CHECKSUM;
      source.openSegment(end);
      header.firstRowNumber = source.takeBits(Checked.NUMBER_BITS);
      header.numberModulus = Checked.MODULUS;
      if (hasTime) time = source.takeNumber();
      rows.restartRows(shape.channelTotal);
      rows.startSegment();
      return bytes[end];
    },

    readLevels(row, index) {
      rows.readRow(row, index);
      if (hasTime) row[0] = time += row[0];
    },
  };
}
