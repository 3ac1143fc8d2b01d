export interface LinkFaults {
  /** The probability that a packet is lost, from 0 to 1. */
  packetLoss?: number;
  /** The probability that a bit is flipped, from 0 to 1. */
  bitErrorRate?: number;
}

/** Numbers from 0 up to 1, the same for the same seed. */
export function seededRandom(seed: number): () => number {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export class Link {
  /** What reached the other end. */
  readonly delivered: Uint8Array[] = [];
  readonly totals = { sentPackets: 0, sentBytes: 0, lostPackets: 0, flippedBits: 0 };
  /** Told of each packet that gets through. */
  onDelivery: ((packet: Uint8Array) => void) | undefined;

  constructor(
    public faults: LinkFaults,
    private readonly random: () => number,
  ) {}

  send(packet: Uint8Array): void {
    const { packetLoss = 0, bitErrorRate = 0 } = this.faults;
    this.totals.sentPackets++;
    this.totals.sentBytes += packet.length;
    if (this.random() < packetLoss) {
      this.totals.lostPackets++;
      return;
    }
    for (let bit = 0; bitErrorRate > 0 && bit < 8 * packet.length; bit++) {
      if (this.random() >= bitErrorRate) continue;
      packet[bit >> 3] ^= 128 >> (bit & 7);
      this.totals.flippedBits++;
    }
    this.delivered.push(packet);
    this.onDelivery?.(packet);
  }
}
