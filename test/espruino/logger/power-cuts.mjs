// Cuts the power at every flash write and erase of a ring, on real firmware.
//
// A board's `record` runs steps of script, and gives the flash from before and what each step did
// to it. Its `restart` runs a script on a given flash, and gives the files.
import { moduleFiles, runOnArm } from "../../support/arm-board.mjs";
import { applyFlashChange, bootBangle } from "../../support/bangle-emulator.mjs";
import { filesIn, imageOf } from "../../support/storage-image.mjs";
import { isRun, opening, range, readNumbers } from "./numbered-rows.mjs";

const OTHER = "another program's file";
const PAGE_BYTES = 4096;

/** The stand-in has no hook on its flash, so this wraps the calls that change it. */
const WATCH_FLASH = `var storage = require("Storage"), flash = require("Flash"), write = storage.write, erasePage = flash.erasePage;
  function addressOf(name) { return E.getAddressOf(storage.read(name), true) - start; }
  var start = 0; start = addressOf("logger") - 32;
  function tell(at, length) { if (length) print("write", at, btoa(flash.read(length, start + at))); }
  storage.write = function (name, data, at, size) {
    var isNew = !storage.read(name, 0, 1);
    write(name, data, at, size);
    if (isNew) tell(addressOf(name) - 32, 32);
    tell(addressOf(name) + at, data.length);
  };
  flash.erasePage = function (at) { erasePage(at); print("erase", at - start); };`;

export const armBoard = {
  options: { native: true },
  record(setup, steps) {
    const files = {
      ...moduleFiles("logger"),
      other: OTHER,
      steps: `${steps.join(';print("step");')};print("step")`,
    };
    const { lines, flash } = runOnArm(`${WATCH_FLASH}${setup};eval(storage.read("steps"))`, {
      files,
    });
    const changes = [[]];
    for (const [kind, address, data] of lines.map((line) => line.split(" "))) {
      const bytes = data ? Buffer.from(data, "base64") : Buffer.alloc(PAGE_BYTES, 255);
      if (kind === "step") changes.push([]);
      else changes.at(-1).push({ kind, address: Number(address), bytes });
    }
    const before = Buffer.alloc(flash.length, 255);
    imageOf(files).copy(before);
    const replayed = Buffer.from(before);
    changes.flat().forEach((change) => applyFlashChange(replayed, change));
    if (!replayed.equals(flash)) throw new Error("the flash was changed in some other way");
    return { before, changes: changes.slice(0, -1) };
  },
  restart: (flash, script) => runOnArm(script, { flash }).files,
};

/** With `freeBytes`, a file takes all the rest of Storage, so that the ring must compact it. */
export async function bangleBoard(model, freeBytes) {
  const watch = await bootBangle({ model });
  watch.store("logger", moduleFiles("logger").logger);
  if (freeBytes)
    watch.evaluate(
      `var s = require("Storage"); s.write("filler", "x", 0, s.getFree() - 32 - ${freeBytes})`,
    );
  watch.store("other", OTHER);
  return {
    options: {},
    record(setup, steps) {
      const before = watch.flash.slice();
      watch.evaluate(`${setup};0`);
      const changes = steps.map((step) => {
        const own = [];
        watch.onFlash = (change) => own.push({ ...change, bytes: change.bytes.slice() });
        watch.evaluate(`${step};0`);
        return own;
      });
      watch.onFlash = undefined;
      return { before, changes };
    },
    restart(flash, script) {
      watch.restart(flash);
      if (watch.read("other")) watch.evaluate(`${script};0`);
      return filesIn(watch.flash);
    },
  };
}

/** Batches, counted flushes and single words, up to row `end`. Each step ends in a flush. */
function stepsUpTo(end, batchRows) {
  const ends = [];
  for (let at = 0; at < end;) ends.push((at += [batchRows, 1, 3][ends.length % 3]));
  return { ends, steps: ends.map((to, at) => `put(${ends[at - 1] ?? 0},${to});log.flush()`) };
}

/** Runs `laps` laps of a ring. Counts its compactions, and words programmed twice between erases. */
export function runLaps(board, { quota, laps }) {
  const setup = opening({ ...board.options, quota, whenFull: "drop-oldest" });
  const { ends, steps } = stepsUpTo((laps * quota) / 4.5, quota >> 6);
  const { before, changes } = board.record(setup, steps);
  const programmed = new Set();
  let twice = 0;
  for (const { kind, address, bytes } of changes.flat()) {
    // Storage marks a file as erased by clearing a word of its header.
    if (bytes.length === 4 && bytes.every((byte) => byte === 0)) continue;
    for (let word = address >> 2; word < (address + bytes.length + 3) >> 2; word++) {
      if (kind === "erase") programmed.delete(word);
      else if (programmed.has(word)) twice++;
      else programmed.add(word);
    }
  }
  // The ring erases one page at a time, and then writes a stamp of 8 bytes.
  const compacts = (own) =>
    own.some(({ kind }, at) => kind === "erase" && own[at + 1]?.bytes.length !== 8);
  return {
    setup,
    ends,
    before,
    changes,
    twice,
    compacts,
    compactions: changes.filter(compacts).length,
  };
}

function faultOf(files, flushed, leastKept) {
  if (Buffer.from(files.other ?? "").toString() !== OTHER) return "another file is changed";
  const { numbers } = readNumbers(files);
  const old = numbers.slice(0, -3);
  if (numbers.slice(-3).join() !== range(1e5, 1e5 + 3).join()) return "it takes no more rows";
  if (!isRun(old) || (old.at(-1) ?? -1) < flushed - 1) return "a flushed row is lost";
  return old.length < Math.min(flushed, leastKept) ? "too much is dropped" : undefined;
}

/** Cuts after each change to the flash, and halfway through it. After each, the log must go on. */
export function cutEverywhere(board, quota) {
  const { setup, ends, before: flash, changes, compacts } = runLaps(board, { quota, laps: 3 });
  const result = { cuts: 0, faults: [], cutsWithCompaction: 0, faultsWithCompaction: 0 };
  changes.forEach((own, step) => {
    for (const change of own) {
      const half = { ...change, bytes: change.bytes.subarray(0, change.bytes.length >> 1) };
      for (const part of [half, change]) {
        applyFlashChange(flash, part);
        const files = board.restart(flash.slice(), `${setup};put(1e5,1e5+3);log.close()`);
        const fault = faultOf(files, ends[step - 1] ?? 0, quota / 20);
        result.cuts++;
        result.cutsWithCompaction += compacts(own);
        if (fault && compacts(own)) result.faultsWithCompaction++;
        else if (fault)
          result.faults.push(
            `${fault}: ${part.bytes.length} bytes of a ${change.kind} in step ${step}`,
          );
      }
    }
  });
  return result;
}
