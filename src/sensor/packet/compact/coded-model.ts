import { Coded, Phase } from "./compact-format";

/** @internal What the writer and the reader of a coded packet both keep, in one block of memory. */
export class CodedModel {
  readonly modelBytes: Uint8Array;
  readonly lastLevels: Float64Array;
  /** Each channel's last change. */
  readonly lastChanges: Float64Array;
  /** The share of the last change that is expected again. */
  readonly changeWeights: Int8Array;
  readonly riceOrders: Uint8Array;
  readonly phases: Uint8Array;
  private readonly clockChannel: number;

  constructor(channels: number, timeChannel: number) {
    this.clockChannel = timeChannel;
    this.modelBytes = new Uint8Array(Coded.CHANNEL_BYTES * channels);
    const buffer = this.modelBytes.buffer;
    this.lastLevels = new Float64Array(buffer, 0, channels);
    this.lastChanges = new Float64Array(buffer, 8 * channels, channels);
    this.changeWeights = new Int8Array(buffer, 16 * channels, channels);
    this.riceOrders = new Uint8Array(buffer, 17 * channels, channels);
    this.phases = new Uint8Array(buffer, 18 * channels, channels);
  }

  forgetRows(): void {
    for (let channel = 0; channel < this.phases.length; channel++)
      this.phases[channel] = Phase.START;
  }

  startChannel(channel: number, level: number): void {
    const isTime = channel === this.clockChannel;
    this.lastLevels[channel] = level;
    this.lastChanges[channel] = 0;
    this.changeWeights[channel] = isTime ? Coded.WHOLE_WEIGHT : 0;
    this.phases[channel] = isTime ? Phase.INTERVAL : Phase.SIZING;
  }

  predictLevel(channel: number): number {
    const share = (this.changeWeights[channel] * this.lastChanges[channel]) / Coded.WHOLE_WEIGHT;
    return this.lastLevels[channel] + Math.floor(share + 0.5);
  }

  /** Learns from a level that was `residual` off its prediction, and takes the next Rice order. */
  learnLevel(channel: number, level: number, residual: number, order: number): void {
    const agreement = residual * this.lastChanges[channel];
    if (agreement && channel !== this.clockChannel) {
      const weight = this.changeWeights[channel] + (agreement > 0 ? 1 : -1);
      if (weight >= Coded.LEAST_WEIGHT && weight <= Coded.WHOLE_WEIGHT) {
        this.changeWeights[channel] = weight;
      }
    }
    this.riceOrders[channel] = order < 0 ? 0 : order > Coded.MOST_ORDER ? Coded.MOST_ORDER : order;
    this.lastChanges[channel] = level - this.lastLevels[channel];
    this.lastLevels[channel] = level;
  }
}
