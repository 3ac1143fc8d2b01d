import { engines, moduleText } from "../support/engines.mjs";
import { inScratchFolder } from "../support/environment.mjs";

const PUCK_BLOCK_BYTES = 13;

/** Script that puts a module in Storage. */
export const storing = (name) =>
  `require("Storage").write("${name}", ${JSON.stringify(moduleText(name))});`;

/**
 * The blocks that a three-channel logger, loaded from Storage, takes on the real interpreter, with
 * its flush timer running and its tables counted again at a Puck.js's block size; and their growth
 * over `rows` more rows.
 */
export function loggerBlocks(rows) {
  return inScratchFolder((folder) => {
    engines.espruino.run(storing("logger") + storing("sensor-encoder"), folder);
    const [before, loaded, after, blockBytes, tableBytes] = engines.espruino
      .run(
        `var log = 0, row = [0, 0, 0], i = 0, before = 0, loaded = 0, after = 0;
      function usage() { return process.memory().usage; }
      function pushRows(count) {
        for (i = 0; i < count; i++) {
          row[0] = i * 7 % 101; row[1] = i * i % 997; row[2] = i >> 4;
          if (log.push(row)) throw Error("refused");
        }
      }
      require("Storage"); usage(); before = usage();
      log = require("logger").open("log", { channels: 3, names: ["x", "y", "z"], quota: 65536, whenFull: "drop-oldest" });
      pushRows(1000); loaded = usage();
      pushRows(${rows}); after = usage();
      log.close();
      var tables = require("sensor-encoder").SensorEncoder.tableBytes({ channels: 3 });
      print([before, loaded, after, process.memory().blocksize, tables].join());`,
        folder,
      )[0]
      .split(",")
      .map(Number);
    const extra = Math.ceil(tableBytes / PUCK_BLOCK_BYTES) - Math.floor(tableBytes / blockBytes);
    return { blocks: loaded - before + extra, growth: after - loaded };
  });
}
