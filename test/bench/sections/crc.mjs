// What the CRC-32's table gains over its one definition, for 1 KB.
import { updateCrc } from "../../../dist/esm/src/core/crc32.mjs";
import { randomBytes } from "../../support/data.mjs";
import { engines } from "../../support/engines.mjs";
import { printTable, RACE_TOOLS, raceInEspruino, raceInQuickJs, raceOnNode } from "../measure.mjs";

const race = (length) => ({
  arrays: { bytes: randomBytes(length) },
  setup: `${RACE_TOOLS} var plainCrc = ${updateCrc};
    if (checksum(bytes) !== plainCrc(-1, bytes, 0, bytes.length - 4)) throw Error("they differ");`,
  contenders: { plain: "plainCrc(-1, bytes, 0, bytes.length - 4)", table: "checksum(bytes)" },
});

const times = { Node: raceOnNode(race(1 << 22), 9), QuickJS: await raceInQuickJs(race(1 << 18)) };
if (engines.espruino.available) times.Espruino = raceInEspruino(race(4096));
printTable(
  "CRC-32: times as fast with the table",
  Object.entries(times).map(([engine, { plain, table }]) => ({ engine, times: plain / table })),
);
