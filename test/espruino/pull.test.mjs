// The download behind `pull`, against the logger module on a mock board that logs as it answers.
import { EventEmitter } from "node:events";
import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import { downloadLog } from "../../dist/esm/targets/node/board/transfer.mjs";
import { logInfo, unpack } from "../../dist/esm/targets/node/index.mjs";
import { FileSystem } from "../../dist/esm/targets/quickjs/storage/file-system.mjs";
import { FlashChip } from "../../dist/esm/targets/quickjs/storage/flash-chip.mjs";
import { moduleText } from "../support/engines.mjs";

const rowAt = (n) => [n, (n * n * 7919) % 100_003];

function mockBoard() {
  const flash = new FileSystem(new FlashChip(1 << 20, 4096));
  const storage = {
    list: () => flash.list().map(({ name }) => name),
    getFree: () => flash.stats().freeBytes,
    write: (name, data, offset, size) => flash.write(name, Uint8Array.from(data), offset, size),
    read: (name, offset = 0, length = 0) =>
      Buffer.from(flash.read(name, offset, length) ?? []).toString("latin1"),
  };
  const globals = { exports: {}, E: new EventEmitter(), require: () => storage, atob, btoa };
  runInNewContext(moduleText("logger"), globals);
  const log = globals.exports.open("log", { channels: 2, flushAfter: 0 });
  let rows = 0;
  return {
    flash,
    log,
    pushRows(count) {
      while (count--) log.push(rowAt(rows++));
    },
    pull(rowsAnAnswer) {
      const evaluate = async (expression) => {
        this.pushRows(rowsAnAnswer);
        return runInNewContext(expression, globals);
      };
      return downloadLog(evaluate, "log", () => {});
    },
  };
}

it.each([0, 1, 7, 40, 90, 400])(
  "is whole while the board logs %i rows between answers",
  async (rate) => {
    for (const before of [3, 700, 2500, 4100]) {
      const board = mockBoard();
      board.pushRows(before);
      const lines = unpack(await board.pull(rate))
        .trim()
        .split("\n")
        .slice(1);
      expect(lines.length).toBeGreaterThanOrEqual(before);
      expect(lines).toEqual(lines.map((_, n) => rowAt(n).join()));
    }
  },
);

it("keeps what follows a stretch that was erased, and reports a torn end", async () => {
  const board = mockBoard();
  board.pushRows(6000);
  board.log.close();
  const { rows, losses } = logInfo(await board.pull(0));
  expect([rows, losses]).toEqual([6000, []]);

  const blank = (name, from, to) =>
    board.flash.chip.preload(board.flash.locate(name, from).address, Buffer.alloc(to - from, 255));
  blank("log.0", 1000, 2000);
  const holed = await board.pull(0);
  expect(logInfo(holed).losses).toHaveLength(1);
  expect(unpack(holed, { onLoss() {} })).toContain(`\n${rowAt(5999)}\n`);

  const [name, last] = Object.entries(board.flash.contents()).findLast(
    ([, bytes]) => bytes[0] !== 255,
  );
  blank(name, last.findLastIndex((byte) => byte !== 255) - 3, last.length);
  expect(logInfo(await board.pull(0)).losses).toHaveLength(2);
});
