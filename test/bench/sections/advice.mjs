// Whether the lines that `analyze` gives last as it says, and the instruction counts that it goes by.
import { readdirSync } from "node:fs";
import {
  BYTE_INSTRUCTIONS,
  ROW_INSTRUCTIONS,
} from "../../../dist/esm/targets/node/analyze/common/cpu.mjs";
import { hasArmBoard } from "../../support/arm-board.mjs";
import { corpusPath, readCorpus } from "../../support/environment.mjs";
import { analysisOf, candidate, readingsIn, shareLasted } from "../../tables/advice.mjs";
import { instructionsAByte, instructionsARow } from "../../tables/instructions.mjs";
import { printTable } from "../measure.mjs";

const INTERVALS = { "10 a second": 100, "one a minute": 60_000, "one in 15 minutes": 900_000 };

const shares = [];
for (const file of readdirSync(corpusPath("sensor"))) {
  const csv = Buffer.from(readCorpus(`sensor/${file}`));
  const row = { file };
  for (const [rate, intervalMs] of Object.entries(INTERVALS)) {
    const advised = candidate(analysisOf(csv, "--rate", String(1000 / intervalMs)));
    row[rate] = await shareLasted(advised, readingsIn(csv), intervalMs);
  }
  shares.push(row);
}
printTable("Days that the pasted lines last on a Puck.js, over the days promised", shares);

if (hasArmBoard) {
  printTable(
    "Instructions a row, counted and as analyze has them",
    Object.entries(ROW_INSTRUCTIONS).flatMap(([writer, [aRow, aValue]]) =>
      [2, 8].map((values) => ({
        writer,
        values,
        counted: instructionsARow(writer, values),
        analyze: aRow + aValue * values,
      })),
    ),
  );
  printTable(
    "Instructions a byte, counted and as analyze has them",
    Object.entries(BYTE_INSTRUCTIONS).map(([codec, analyze]) => ({
      codec,
      counted: instructionsAByte(codec),
      analyze,
    })),
  );
}
