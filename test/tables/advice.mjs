// Does with the advice of `analyze` what a user would.
import { parse } from "csv-parse/sync";
import { simulate } from "../../dist/esm/targets/quickjs/index.mjs";
import { moduleFiles } from "../support/arm-board.mjs";
import { runCli } from "../support/environment.mjs";

export function analysisOf(input, ...flags) {
  const { status, stdout, stderr } = runCli(["analyze", "-", "--json", ...flags], { input });
  if (status !== 0 || stderr !== "") throw new Error(`analyze: ${status}, ${stderr}`);
  return JSON.parse(stdout);
}

export const candidate = ({ candidates, advice }, name = advice) =>
  candidates.find((each) => each.name === name);

/** The numbers of a CSV file, without its time. */
export function readingsIn(csv) {
  const [names, ...rows] = parse(csv);
  return rows.map((row) => row.slice(/time|date/i.test(names[0]) ? 1 : 0).map(Number));
}

/** Runs the lines with their module in Storage. They print how many rows they took before one failed. */
export function runLines({ code, module }, rows, intervalMs, board = "puck") {
  const program = `${code}
    var taken = 0, hasFailed = false;
    Device.on("sensor", function (row) { if (!hasFailed && record(row) === 0) taken++; else hasFailed = true; });
    E.on("kill", function () { console.log(taken); });`;
  return simulate({ program, board, storage: moduleFiles(module), sensor: { rows, intervalMs } });
}

/** How long the lines last, as a share of the days that were promised. At most 1.25. */
export async function shareLasted(advised, readings, intervalMs) {
  const promisedRows = (advised.days * 86_400_000) / intervalMs;
  const rows = Array.from(
    { length: 1.25 * promisedRows },
    (_, row) => readings[row % readings.length],
  );
  const { output, failures } = await runLines(advised, rows, intervalMs);
  if (failures.length > 0) throw new Error(failures.join("\n"));
  return Number(output.at(-1)) / promisedRows;
}
