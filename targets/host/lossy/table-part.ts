// A stretch of a table's rows, coded by itself: its numbers as one transform stream, and all else
// in a description.

import { TransformEncoder } from "../../../src/sensor/transform/transform-encoder";
import { joinChunks } from "../chunks";
import { DataError, withOptions } from "../errors";
import { readSamples } from "../samples";
import type { Settings } from "../format";
import { classifyColumns, sampleLimit } from "../table/columns/classify";
import { lookAhead } from "../table/columns/table";
import { transcode } from "../transcode";
import type { ChannelErrors } from "./channel-errors";
import { MOST_DECIMALS, readColumn, samplesFor, type Scale, spellSamples } from "./columns";
import { decodeRawSignal } from "./raw-signal";
import { chooseSteps } from "./steps";

/** The most rows times columns in a part. */
export const PART_CELLS = 1 << 17;
const MOST_CHANNELS = 255;
const SAMPLE_BYTES = 4;

export interface Description {
  /** The titles, names and units above the first part. */
  preamble?: string[][];
  rows: number;
  /** The cells in each row, unless all rows are full. */
  widths?: number[];
  /** `text` has the cells that are kept as they are, and 0 for those that the signal holds. */
  columns: { scale?: Scale; text?: (string | 0)[] }[];
}

export interface Part {
  description: Description;
  /** A channel for each column that has a scale. Empty if none has. */
  signal: Uint8Array;
}

function encodeChannels(channels: number[][], step: number[], settings: Settings): Uint8Array {
  if (channels.length === 0) return new Uint8Array(0);
  if (channels.length > MOST_CHANNELS) {
    throw new DataError(`there are more than ${MOST_CHANNELS} columns of numbers`);
  }
  const bytes = new Uint8Array(SAMPLE_BYTES * channels.length * channels[0].length);
  const view = new DataView(bytes.buffer);
  channels.forEach((samples, channel) =>
    samples.forEach((sample, row) =>
      view.setInt32(SAMPLE_BYTES * (row * channels.length + channel), sample, true),
    ),
  );
  const options = { ...settings, channels: channels.length, sample: "int32" as const, step };
  return transcode(
    withOptions(() => new TransformEncoder(options)),
    bytes,
  );
}

/** `names` has one for each cell of the widest row. The error is measured on the decoded text. */
export function encodePart(
  rows: string[][],
  names: string[],
  settings: Settings,
  errors: ChannelErrors,
): Part {
  const classes = classifyColumns(names, lookAhead(rows, sampleLimit())[0]);
  const columns = names.map((name, index) =>
    readColumn(
      { ...classes[index], name },
      rows.map((row) => row[index] ?? ""),
    ),
  );
  const steps = chooseSteps(columns, settings);
  const channels: number[][] = [];
  const stored = columns.map((column, index): Description["columns"][number] => {
    const { cells, values, isExact, isRounded } = column;
    // Where a count would be coarser than the step that was asked for, the text is kept.
    if (!column.scale || (steps[index] === 1 && isRounded)) return { text: cells };
    const scale: Scale =
      isExact && steps[index] === 1 ? { ...column.scale, rises: true } : column.scale;
    channels.push(samplesFor(column, scale));
    if (!values.some(Number.isNaN)) return { scale };
    return { scale, text: cells.map((cell, row) => (Number.isNaN(values[row]) ? cell : 0)) };
  });
  const isRagged = rows.some(({ length }) => length < names.length);
  const widths = isRagged ? rows.map(({ length }) => length) : undefined;
  const channelSteps = steps.filter((_, index) => stored[index].scale);
  const part = {
    description: { rows: rows.length, widths, columns: stored },
    signal: encodeChannels(channels, channelSteps, settings),
  };

  const decoded = decodePart(part);
  columns.forEach(({ name, values, decimals }, index) => {
    if (values.every(Number.isNaN)) return;
    const add = errors.track(name, stored[index].scale ? steps[index] / 10 ** decimals : 0);
    values.forEach((value, row) => Number.isNaN(value) || add(value, Number(decoded[row][index])));
  });
  return part;
}

/** The part's rows, without the preamble. */
export function decodePart({ description, signal }: Part): string[][] {
  const { rows, widths, columns } = description;
  const channels = columns.filter(({ scale }) => scale).length;
  const bytes =
    channels > 0 ? joinChunks(decodeRawSignal([signal], SAMPLE_BYTES * PART_CELLS)) : signal;
  if (bytes.length !== SAMPLE_BYTES * channels * rows) {
    throw new DataError("the data is damaged (the signal does not fit its table)");
  }
  const samples = readSamples(bytes, "int32");
  let channel = -1;
  const cells = columns.map(({ scale, text }) => {
    if (!scale) return text as string[];
    channel++;
    const own = Array.from({ length: rows }, (_, row) => samples[row * channels + channel]);
    return spellSamples(own, scale).map((number, row) =>
      text && text[row] !== 0 ? text[row] : number,
    );
  });
  return Array.from({ length: rows }, (_, row) =>
    cells.slice(0, widths?.[row]).map((column) => column[row]),
  );
}

const isCount = (value: unknown, most: number): boolean =>
  Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most;

const isString = (value: unknown): boolean => typeof value === "string";

function isList<T>(list: T[] | undefined, isItem: (item: T) => boolean, length?: number): boolean {
  return Array.isArray(list) && list.length === (length ?? list.length) && list.every(isItem);
}

/** Whether JSON from a file is a description that `decodePart` can follow. */
export function isDescription(json: Description | null): json is Description {
  if (!json || !isCount(json.rows, PART_CELLS)) return false;
  const { preamble = [], rows, widths, columns } = json;
  const isColumn = (column: Description["columns"][number] | null): boolean => {
    const { scale, text } = column ?? {};
    if (!scale) return isList(text, isString, rows);
    return (
      isCount(scale.decimals, MOST_DECIMALS) &&
      [scale.low, scale.high].every(Number.isSafeInteger) &&
      (text === undefined || isList(text, (cell) => cell === 0 || isString(cell), rows))
    );
  };
  return (
    isList(preamble, (row) => isList(row, isString)) &&
    isList(columns, isColumn) &&
    rows * columns.length <= PART_CELLS &&
    (widths === undefined || isList(widths, (width) => isCount(width, columns.length), rows))
  );
}
