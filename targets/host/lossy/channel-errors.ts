import { ErrorMeter } from "../../../src/signal/metrics";
import type { Job } from "../format";
import { reported } from "./error-report";

/** The error of a signal, over all values and by channel, in the user's own units. */
export class ChannelErrors {
  private readonly total = new ErrorMeter();
  private readonly channels = new Map<string, { meter: ErrorMeter; step: number }>();

  get isEmpty(): boolean {
    return this.total.count === 0;
  }

  /** Returns the function that takes this channel's values. The largest step is the one reported. */
  track(name: string, step: number): (original: number, decoded: number) => void {
    const channel = this.channels.get(name) ?? { meter: new ErrorMeter(), step };
    channel.step = Math.max(channel.step, step);
    this.channels.set(name, channel);
    return (original, decoded) => {
      channel.meter.add(original, decoded);
      this.total.add(original, decoded);
    };
  }

  addTo(report: Job["report"]): void {
    const add = (prefix: string, meter: ErrorMeter): void => {
      report[`${prefix}rmsError`] = reported(Math.sqrt(meter.mse()));
      // Ten digits hold any 32-bit error, and drop the noise of subtracting decimal fractions.
      report[`${prefix}maxError`] = Number(meter.maxError.toPrecision(10));
    };
    add("", this.total);
    for (const [name, { meter, step }] of this.channels) {
      const prefix = this.channels.size > 1 ? `${name}.` : "";
      report[`${prefix}step`] = reported(step);
      add(prefix, meter);
    }
  }
}
