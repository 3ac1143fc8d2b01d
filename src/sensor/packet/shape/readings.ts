// From the readings of a row to the levels that a packet holds, and back.

import type { MutableRow, Row } from "../../description";
import { quantize } from "../../quantize";
import type { PacketShape } from "./packet-shape";

/** @internal The function fills `levels` from a row, or returns false if the row is refused. */
export function createLeveller(shape: PacketShape, levels: Float64Array): (row: Row) => boolean {
  const { channelTotal, timeChannel, leastCounts, mostCounts } = shape;
  const { stepsPerUnit, errorBounds } = shape.scaling;
  return (row) => {
    if (!row || row.length !== channelTotal) return false;
    for (let channel = 0; channel < channelTotal; channel++) {
      let count = row[channel];
      if (typeof count !== "number" || count !== count) {
        if (channel === timeChannel || (count != null && count === count)) return false;
        levels[channel] = NaN;
        continue;
      }
      const steps = stepsPerUnit[channel];
      if (channel === timeChannel && !(steps < 1)) count = Math.floor(count);
      else if (steps) count = Math.floor(count * steps + 0.5);
      else if (count !== Math.floor(count)) return false;
      if (count < leastCounts[channel] || count > mostCounts[channel]) return false;
      levels[channel] = errorBounds[channel] ? quantize(count, errorBounds[channel]) : count;
    }
    return true;
  };
}

/** @internal The function turns a row's levels into readings. NaN stays NaN. */
export function createRestorer(shape: PacketShape): (row: MutableRow) => void {
  const { leastCounts, mostCounts } = shape;
  const { errorBounds, stepSizes, decimalPlaces } = shape.scaling;
  const powersOfTen = decimalPlaces.map((places) => {
    let power = 1;
    while (places--) power *= 10;
    return power;
  });
  return (row) => {
    for (let channel = 0; channel < errorBounds.length; channel++) {
      // The nearest multiple may lie outside the range that the true count lay in.
      const count = row[channel] * (2 * errorBounds[channel] + 1);
      const least = leastCounts[channel];
      const most = mostCounts[channel];
      row[channel] = count < least ? least : count > most ? most : count;
    }
    for (let channel = 0; channel < stepSizes.length; channel++) {
      row[channel] = (row[channel] * stepSizes[channel]) / powersOfTen[channel];
    }
  };
}
