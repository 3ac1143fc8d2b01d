// Plans a column of measurements that may be off by a bound. Its other cells stay exact.

import type { ColumnClass } from "../../table/columns/classify";
import { findMarkers, isLikelyMarker } from "../../table/columns/markers";
import { type Numeral, readNumber } from "../../table/columns/number";
import { asText, MOST_DIGITS, type ParsedCell, powerOfTen, type Token } from "../layout/cell";
import { floorDivide } from "../layout/layout";
import { type Bound, boundInUnits } from "./bound";
import { type Cells, type ColumnPlan, planPlain, planShapes } from "./plan-column";
import { chooseSpelling, planField, valueAt } from "./plan-field";

/** From this many units on, an even step costs next to nothing, and keeps the decoded numbers round. */
const EVEN_STEPS_FROM = 1000n;

function tokenOf({ digits, scale }: Numeral): Token | undefined {
  if (Math.max(scale, digits.length - scale) > MOST_DIGITS) return undefined;
  const units = BigInt(digits) * powerOfTen(Math.max(0, -scale));
  return { units, spelling: [1, 1, Math.max(0, scale)], isPadded: false };
}

/** Undefined where the bound is finer than the cells' last digit. */
export function planRounded(
  texts: Cells,
  bound: Bound,
  column: ColumnClass,
): ColumnPlan | undefined {
  const numerals = texts.map((text) => readNumber(text ?? "", column.mark));
  const found = numerals.filter((numeral) => numeral !== undefined);
  const markers = new Set([...column.markers, ...findMarkers(found.map(({ value }) => value))]);
  let tokens = numerals.map((numeral) =>
    numeral && !markers.has(numeral.value) && !isLikelyMarker(numeral.value)
      ? tokenOf(numeral)
      : undefined,
  );
  const scale = tokens.reduce((most, token) => Math.max(most, token?.spelling[2] ?? 0), 0);
  const error = boundInUnits(bound, scale);
  const step = 2n * error + (error < EVEN_STEPS_FROM ? 1n : 0n);
  const levels = tokens.map((token) => token && floorDivide(valueAt(token, scale) + error, step));
  // Nor may a reading be rounded to a marker.
  if (markers.size > 0) {
    const isMarker = (level = 0n): boolean => markers.has(Number(`${level * step}e-${scale}`));
    tokens = tokens.map((token, row) => (isMarker(levels[row]) ? undefined : token));
  }
  if (error === 0n || !tokens.some(Boolean)) return undefined;

  const cells = texts.map((text, row): ParsedCell | undefined => {
    const [numeral, token] = [numerals[row], tokens[row]];
    if (numeral && token) return { texts: [numeral.before, numeral.after], tokens: [token] };
    return text === undefined ? undefined : asText(text);
  });
  const hasComma = column.mark === "comma";
  const plain = markers.size > 0 || hasComma ? undefined : planPlain(cells, error);
  if (plain) return plain;
  const spelling = chooseSpelling(
    tokens.filter((token) => token !== undefined),
    scale,
  );
  if (found.some(({ hasExponent }) => hasExponent)) spelling[2] = 0;
  const planned = planField(
    levels.map((level, row) => tokens[row] && level),
    scale,
    spelling,
  );
  Object.assign(planned.field, { step: String(step) }, hasComma && { comma: 1 });
  return planShapes(cells, [planned], () => 0);
}
