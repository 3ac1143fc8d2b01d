// Erases what has been downloaded. Each step first checks, with no row able to come between, that
// what it erases is still exactly what was downloaded.

import { DataError } from "../../../host/errors";
import { literal, onBoard } from "../link/board-code";
import type { Evaluate } from "../link/console";
import { type Download, MEASURE, measuring } from "./download";
import type { LogFiles } from "./list-files";
import { askLoggers, type Snapshot } from "./snapshot";

/** Each erase may take a watch a few tens of milliseconds. */
const ERASED_AT_ONCE = 20;

const enum Outcome {
  ERASED,
  CHANGED,
  IGNORED,
}

/** The logger erases its own parts. The last of them was sealed, and must have stayed so. */
async function eraseOpenLog(
  evaluate: Evaluate,
  { parts, snapshot: { name } }: Download,
): Promise<boolean> {
  const last = parts.at(-1);
  if (!last) return true;
  const outcome = await evaluate<Outcome>(
    onBoard(`
      ${MEASURE}${askLoggers(name, "{}")}
      function last(){return ${measuring({ ...last, length: undefined })}||[0]}
      var m=last();
      if(!m[0])return ${Outcome.ERASED};
      if(!q.open||m[1]!='${last.measure.sums}')return ${Outcome.CHANGED};
      ${askLoggers(name, `{eraseThrough:${last.number}}`)}
      return last()[0]?${Outcome.IGNORED}:${Outcome.ERASED}`),
  );
  if (outcome === Outcome.IGNORED) throw new DataError("the logger did not erase its log");
  return outcome === Outcome.ERASED;
}

/** Oldest first, so that an interruption leaves a log that can be read. */
async function eraseClosedLog(
  evaluate: Evaluate,
  log: LogFiles,
  { parts, isUnchanged }: Snapshot,
): Promise<boolean> {
  const plain = parts.filter(({ page }) => !page).map(({ number }) => number);
  const numbers = [...new Set([...log.numbers, ...plain])].sort((a, b) => a - b);
  // The files that show where the log ends go together, in the last step.
  const firstOfEnd = Math.min(plain.at(-1) ?? numbers[0], ...log.rings);
  const older = numbers.filter((number) => number < firstOfEnd);
  const steps: number[][] = [];
  while (older.length > 0) steps.push(older.splice(0, ERASED_AT_ONCE));
  steps.push(numbers.filter((number) => number >= firstOfEnd));
  for (const step of steps) {
    const erasing = `[${step}].forEach(function(n){S.erase(${literal(`${log.name}.`)}+n)})`;
    if (!(await evaluate(onBoard(`if(!(${isUnchanged}))return false;${erasing};return true`))))
      return false;
  }
  return true;
}

/** False if the log has changed since the snapshot, so that it must be downloaded again first. */
export function eraseDownloaded(
  evaluate: Evaluate,
  log: LogFiles,
  download: Download,
): Promise<boolean> {
  const { snapshot } = download;
  return snapshot.isOpen
    ? eraseOpenLog(evaluate, download)
    : eraseClosedLog(evaluate, log, snapshot);
}
