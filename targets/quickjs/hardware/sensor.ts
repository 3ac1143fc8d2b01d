// Replays the rows of a sensor file, and keeps track of what the program has read of them.

import { DataError } from "../../host/errors";
import type { ValueColumn } from "../../host/table/columns/classify";
import { Feed } from "./feed";
import { type Column, matchColumns } from "./sensor-columns";

type Row = (number | null)[];

/** Readings to replay, one every `intervalMs` (default 100). A cell that is no number is null. */
export type SensorOptions = {
  intervalMs?: number;
  /** The column for a quantity, such as `{ "hrm.bpm": "pulse 2" }`, where its name does not say. */
  feeds?: Record<string, string>;
} & (
  | { csv: string | Uint8Array }
  | { rows: Iterable<Row>; names?: string[]; /** @internal */ columns?: ValueColumn[] }
);

const DEFAULT_INTERVAL_MS = 100;
/** Nothing is amiss where these have no column: they come along with another sensor. */
const SIDE_READINGS = new Set(["gyro", "pulse"]);

export type Recording = Extract<SensorOptions, { rows: unknown }>;

/** The reader of tables is loaded only for a file, since it takes as long to load as a short run. */
export async function recordingOf(sensor: SensorOptions = { rows: [] }): Promise<Recording> {
  const { csv } = sensor as { csv?: string };
  if (csv === undefined) return sensor as Recording;
  const { readTable } = await import("../../host/table/read-table");
  const { readingsOf } = await import("../../host/table/columns/readings");
  return { ...sensor, ...readingsOf(readTable([Buffer.from(csv)])) };
}

export class Sensor {
  readonly rows: Feed<Row>;
  row: Row;
  /** The steps in all rows so far. */
  steps = 0;
  wasRead = false;
  /** The kinds of sensor that the program read, and no column feeds. */
  readonly unfed = new Set<string>();
  private readonly names: string[];
  /** By kind of sensor, the column of each of its quantities. */
  private readonly kinds = new Map<string, [quantity: string, column: number][]>();
  /** The last number in each column. */
  private readonly held: Row;
  private stepsBefore = 0;

  constructor(options: Recording, startTime: number) {
    const { columns, names = [], rows } = options;
    this.rows = new Feed(rows, startTime, options.intervalMs ?? DEFAULT_INTERVAL_MS);
    this.row = this.rows.next ?? [];
    if (columns && !this.rows.next) throw new DataError("the sensor's file has no rows");
    this.held = [...this.row];
    this.names = columns?.map(({ name }) => name) ?? names;
    const described: Column[] =
      columns?.map(({ name, kind }) => ({ name, isMeasurement: kind === "measurement" })) ??
      Array.from({ length: Math.max(names.length, this.row.length) }, (_, at) => ({
        name: names[at] ?? "",
        isMeasurement: at > 0 || !/time|date/i.test(names[0] ?? ""),
      }));
    // A short file's readings can pass for counters.
    if (columns && !described.some(({ isMeasurement }) => isMeasurement))
      columns.forEach(
        ({ kind }, at) => (described[at].isMeasurement = kind !== "time" && this.row[at] !== null),
      );
    for (const [path, column] of matchColumns(described, options.feeds)) {
      const [kind, quantity] = path.split(".");
      this.kinds.set(kind, [...(this.kinds.get(kind) ?? []), [quantity, column]]);
    }
  }

  /** By quantity, the name of the column that feeds it. */
  get feeds(): Record<string, string> {
    const entries = [...this.kinds].flatMap(([kind, quantities]) =>
      quantities.map(([quantity, at]) => [
        `${kind}.${quantity}`,
        this.names[at] || `column ${at + 1}`,
      ]),
    );
    return Object.fromEntries(entries);
  }

  advance(): void {
    const before = this.rows.count > 0 ? this.valueOf("steps", "total") : 0;
    this.row = this.rows.take();
    this.row.forEach((value, at) => (this.held[at] = value ?? this.held[at] ?? null));
    this.stepsBefore = this.steps;
    const [total, fresh] = ["total", "new"].map((quantity) =>
      this.valueOf("steps", quantity, this.row),
    );
    // A total that falls has been started again.
    if (total !== undefined) this.steps += total >= (before ?? 0) ? total - (before ?? 0) : total;
    else this.steps += fresh ?? 0;
  }

  /** The last number that a quantity had, if any. It does not count as read. */
  valueOf(kind: string, quantity: string, row = this.held): number | undefined {
    const column = this.kinds.get(kind)?.find(([name]) => name === quantity)?.[1];
    return column === undefined ? undefined : (row[column] ?? undefined);
  }

  /** The same, for the program. */
  readValue(kind: string, quantity: string): number | undefined {
    const value = this.valueOf(kind, quantity);
    if (value !== undefined) this.wasRead = true;
    return value;
  }

  /** As JSON. A sensor that has no news in this row gives its last numbers. */
  read(kind: string): string {
    if (kind === "row") {
      this.wasRead = true;
      return JSON.stringify(this.row);
    }
    const quantities = this.kinds.get(kind) ?? [];
    if (quantities.length > 0) this.wasRead = true;
    else if (!SIDE_READINGS.has(kind)) this.unfed.add(kind);
    if (kind === "steps") return JSON.stringify({ total: this.steps });
    // Release 1 gave these as the row has them, empty or not.
    const row =
      kind === "accel" || kind === "temperature" || this.hasNews(kind) ? this.row : this.held;
    return JSON.stringify(
      Object.fromEntries(quantities.map(([name, at]) => [name, row[at] ?? null])),
    );
  }

  readNews(kind: string): string | undefined {
    if (this.kinds.has(kind)) this.wasRead = true;
    else if (!SIDE_READINGS.has(kind)) this.unfed.add(kind);
    return this.hasNews(kind) ? this.read(kind) : undefined;
  }

  private hasNews(kind: string): boolean {
    if (kind === "steps") return this.steps !== this.stepsBefore;
    return this.kinds.get(kind)?.some(([, at]) => typeof this.row[at] === "number") ?? false;
  }
}
