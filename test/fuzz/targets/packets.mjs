// Packets of both forms, and the captures that hold them.
import { unpackPackets } from "../../../dist/esm/targets/node/index.mjs";
import {
  packetChecksum,
  packetCrcStart,
} from "../../../dist/esm/src/sensor/packet/checked/checked-format.mjs";
import { packetShapeOf } from "../../../dist/esm/src/sensor/packet/shape/packet-shape.mjs";
import { checkedRun } from "../../conformance/checked-run.mjs";
import { packetsOf } from "../../packets/packets.mjs";
import { mixedRows, timed } from "../../sensor/rows.mjs";
import { bitwring } from "../../support/engines.mjs";

const maxOutput = 1 << 20;
const rows = timed(mixedRows(60));
const checked = { channels: 6, time: true, maxError: 1, packetSize: 51 };
const compact = { ...checked, compact: true, ranges: [null, null, [0, 99], null, [0, 3], null] };
const decode = (options, bytes) =>
  checkedRun(new bitwring.SensorPacketDecoder(options), bytes, { maxOutput });

const lines = (spell) =>
  packetsOf(rows, compact)
    .map((each) => spell(Buffer.from(each)))
    .join("\n");
const asUplink = (packet) =>
  JSON.stringify({
    end_device_ids: { device_id: "shed" },
    received_at: "2026-01-01T00:00:00Z",
    uplink_message: { f_port: 1, frm_payload: packet.toString("base64") },
  });

export default {
  "checked packet, resealed": {
    seeds: packetsOf(rows, checked).map((packet) => packet.subarray(0, -2)),
    run(bytes) {
      const start = packetCrcStart(packetShapeOf(checked), new Uint8Array(4));
      const checksum = packetChecksum(start, bytes, bytes.length);
      decode(checked, Uint8Array.of(...bytes, checksum >> 8, checksum));
    },
  },
  "compact packet": { seeds: packetsOf(rows, compact), run: (bytes) => decode(compact, bytes) },
  "packet capture": {
    seeds: [
      (packet) => packet.toString("hex"),
      (packet) => packet.toString("base64"),
      asUplink,
    ].map((spell) => Buffer.from(lines(spell))),
    run: (bytes) => unpackPackets(String(Buffer.from(bytes)), compact, { onLoss() {}, maxOutput }),
  },
};
