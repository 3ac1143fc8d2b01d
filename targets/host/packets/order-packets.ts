// Puts packets in their sender's order. A packet states its first row only modulo something, so each
// run of packets that follow one another goes where it fits nearest to the run that came before it.

export interface NumberedPacket {
  firstRow: number;
  /** Of any two packets' moduli, one divides the other. */
  rowModulus: number;
  rowCount: number;
  /** Equal for packets with the same bytes. */
  bytesKey: string;
  /** Equal for packets with the same readings. */
  readingsKey: string;
  /** The first row's, if rows have one. */
  time?: number;
}

/** `row` counts on where the sender's numbers wrap. */
export interface Placed<Packet> {
  packet: Packet;
  row: number;
}

/** Its packets' rows count from the start of the run. */
interface Run<Packet> {
  members: Placed<Packet>[];
  rowCount: number;
  /** The sender's number of the run's first row, by the packet that tells the most of it. */
  firstRow: number;
  rowModulus: number;
}

/**
 * A run may lie this share of the modulus before all others and before row 0, as when a capture
 * starts in disorder just as the numbers wrap. Further back, a long loss is the likelier cause.
 */
const EARLY_SHARE = 1 / 8;
/** Packets are looked up by the stretches of this many rows that they touch. */
const STRETCH_ROWS = 64;

const modulo = (value: number, modulus: number): number => ((value % modulus) + modulus) % modulus;
const endOf = ({ row, packet }: Placed<NumberedPacket>): number => row + packet.rowCount;

function runsOf<Packet extends NumberedPacket>(packets: Packet[]): Run<Packet>[] {
  const runs: Run<Packet>[] = [];
  for (const packet of packets) {
    const { firstRow, rowModulus } = packet;
    let run = runs.at(-1);
    if (run?.members.at(-1)!.packet.bytesKey === packet.bytesKey) continue;
    if (
      !run ||
      modulo(run.firstRow + run.rowCount - firstRow, Math.min(run.rowModulus, rowModulus))
    ) {
      runs.push((run = { members: [], rowCount: 0, firstRow, rowModulus }));
    }
    if (rowModulus > run.rowModulus)
      Object.assign(run, { firstRow: firstRow - run.rowCount, rowModulus });
    run.members.push({ packet, row: run.rowCount });
    run.rowCount += packet.rowCount;
  }
  return runs;
}

class Timeline<Packet extends NumberedPacket> {
  private readonly placed: Placed<Packet>[] = [];
  private readonly byStretch = new Map<number, Placed<Packet>[]>();
  private readonly rowOfBytes = new Map<string, number>();
  private readonly timesSeen = new Map<string, number>();
  /** A row's place plus `shift` is its sender's number, modulo the largest modulus so far. */
  private shift = 0;
  private modulus = 0;
  private lowest = 0;
  private highest = 0;

  /** With `isInOrder`, no run lies before an earlier one. */
  constructor(private readonly isInOrder: boolean) {}

  add(run: Run<Packet>): void {
    const start = this.modulus ? this.startOf(run) : modulo(run.firstRow, run.rowModulus);
    if (run.rowModulus > this.modulus) {
      this.modulus = run.rowModulus;
      this.shift = run.firstRow - start;
    }
    for (const { packet, row } of run.members) {
      const member = { packet, row: start + row };
      if (!this.overlapping(member)) this.place(member);
    }
  }

  inOrder(): Placed<Packet>[] {
    const sorted = this.placed.toSorted((a, b) => a.row - b.row);
    if (sorted.length === 0) return sorted;
    const offset = modulo(sorted[0].row + this.shift, this.modulus) - sorted[0].row;
    return sorted.map(({ packet, row }) => ({ packet, row: row + offset }));
  }

  private startOf(run: Run<Packet>): number {
    const modulus = Math.min(this.modulus, run.rowModulus);
    const firstFrom = (row: number): number =>
      row + modulo(run.firstRow - this.shift - row, modulus);
    const afterAll = firstFrom(this.highest);
    if (this.isInOrder) return afterAll;
    const latest = this.placed.at(-1)!;
    const expected = endOf(latest);
    const ahead = firstFrom(expected);
    const behind = ahead - modulus;
    const starts = expected - behind < ahead - expected ? [behind, ahead] : [ahead];
    const twin = this.rowOfBytes.get(run.members[0].packet.bytesKey);
    // Readings that recur can give the same bytes again a whole modulus later. Others are repeats.
    const recurs = ({ packet }: Placed<Packet>): boolean =>
      this.timesSeen.get(packet.readingsKey)! > 1;
    if (twin !== undefined && !recurs(run.members[0]) && !recurs(latest)) starts.unshift(twin);
    const earliest = Math.min(0, this.lowest) - modulus * EARLY_SHARE;
    return (
      starts.find((start) => start + run.rowCount > earliest && this.fits(run, start)) ?? afterAll
    );
  }

  /** Whether each packet of the run would fill a hole or repeat the packet that is there. */
  private fits(run: Run<Packet>, start: number): boolean {
    return run.members.every(({ packet, row }) => {
      const other = this.overlapping({ packet, row: start + row });
      return !other || (other.row === start + row && other.packet.bytesKey === packet.bytesKey);
    });
  }

  private *stretchesOf(member: Placed<Packet>): Generator<number> {
    const first = Math.floor(member.row / STRETCH_ROWS);
    for (let stretch = first; stretch * STRETCH_ROWS < endOf(member); stretch++) yield stretch;
  }

  private overlapping(member: Placed<Packet>): Placed<Packet> | undefined {
    for (const stretch of this.stretchesOf(member)) {
      const others = this.byStretch.get(stretch) ?? [];
      const found = others.find((other) => other.row < endOf(member) && member.row < endOf(other));
      if (found) return found;
    }
    return undefined;
  }

  private place(member: Placed<Packet>): void {
    const { bytesKey, readingsKey } = member.packet;
    this.placed.push(member);
    for (const stretch of this.stretchesOf(member)) {
      const others = this.byStretch.get(stretch);
      if (others) others.push(member);
      else this.byStretch.set(stretch, [member]);
    }
    this.rowOfBytes.set(bytesKey, member.row);
    this.timesSeen.set(readingsKey, (this.timesSeen.get(readingsKey) ?? 0) + 1);
    this.lowest = Math.min(this.lowest, member.row);
    this.highest = Math.max(this.highest, endOf(member));
  }
}

function placeAll<Packet extends NumberedPacket>(
  packets: Packet[],
  isInOrder: boolean,
): Placed<Packet>[] {
  const timeline = new Timeline<Packet>(isInOrder);
  for (const run of runsOf(packets)) timeline.add(run);
  return timeline.inOrder();
}

export interface Gap<Packet> {
  /** The first row that is missing. */
  row: number;
  next: Placed<Packet>;
}

export function gapsIn<Packet extends NumberedPacket>(placed: Placed<Packet>[]): Gap<Packet>[] {
  return placed
    .slice(1)
    .map((next, before) => ({ row: endOf(placed[before]), next }))
    .filter(({ row, next }) => row < next.row);
}

/** Takes packets in the order of their arrival, and gives each once. */
export function orderPackets<Packet extends NumberedPacket>(packets: Packet[]): Placed<Packet>[] {
  const byArrival = placeAll(packets, false);
  if (packets[0]?.time === undefined) return byArrival;
  // Times tell the order over any distance, unless the clock was set back: then they tear runs apart.
  const sorted = byArrival.map(({ packet }) => packet).sort((a, b) => a.time! - b.time!);
  const byTime = placeAll(sorted, true);
  return gapsIn(byTime).length <= gapsIn(byArrival).length ? byTime : byArrival;
}
