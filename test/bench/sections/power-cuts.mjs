// A ring on real firmware: cuts at every write and erase of three laps, and compactions in ten.
import {
  armBoard,
  bangleBoard,
  cutEverywhere,
  runLaps,
} from "../../espruino/logger/power-cuts.mjs";
import { hasArmBoard } from "../../support/arm-board.mjs";
import { hasBangleEmulator } from "../../support/bangle-emulator.mjs";
import { printTable } from "../measure.mjs";

const boards = [
  hasArmBoard && ["Puck.js stand-in", 12_288, () => armBoard],
  hasBangleEmulator && ["Bangle.js 1", 1536, () => bangleBoard(1)],
  hasBangleEmulator && ["Bangle.js 2", 1536, () => bangleBoard(2)],
  hasBangleEmulator && ["Bangle.js 1, 4 KB free", 1536, () => bangleBoard(1, 4096)],
].filter(Boolean);

const rows = [];
for (const [board, quota, make] of boards) {
  const { cuts, faults, cutsWithCompaction, faultsWithCompaction } = cutEverywhere(
    await make(),
    quota,
  );
  const { compactions, twice } = runLaps(await make(), { quota, laps: 10 });
  faults.forEach((fault) => console.error(`${board}: ${fault}`));
  rows.push({
    board,
    quota,
    cuts,
    lost: faults.length,
    "cuts near a compaction": cutsWithCompaction,
    "lost there": faultsWithCompaction,
    "compactions in ten laps": compactions,
    "words written twice": twice,
  });
}
if (rows.length > 0) printTable("Logger: power cuts", rows);
else console.log("Neither ESPRUINO_ARM nor BANGLE_EMULATOR is set, so power cuts are left out.");
