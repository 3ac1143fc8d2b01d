import { CodecId } from "../../core/envelope/envelope";
import { envelopeEncoderBytes } from "../../core/envelope/envelope-encoder";
import { choiceOption, integerOption } from "../../core/options";
import type { Ring } from "../../core/ring";
import { takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { coefficientBytes } from "../../signal/coefficients";
import { channelsOption, SampleModel, sampleModelBytes, SampleParameter } from "./sample-model";
import { Golomb, putGolomb } from "../../entropy/golomb/golomb-code";
import { Queue, QueuedEncoder } from "../../entropy/queued-encoder";

export interface RiceEncoderOptions {
  /** Default "int16". Two-byte samples are little-endian. */
  sample?: "int16" | "uint16" | "int8" | "uint8";
  /** How many channels are interleaved: 1 (the default) to 255. */
  channels?: number;
  /** The weights of up to three samples before, latest first. Default `[1]`: differences. */
  coefficients?: ArrayLike<number>;
  /** A fixed Golomb order, 1 to 65,535. Without it, each channel adapts its own Rice order. */
  order?: number;
}

/**
 * DPCM for 8- or 16-bit samples, with the residuals in a Golomb or Rice code. It takes any number
 * of bytes. Tables: 79 bytes, and 16 a channel.
 * Worst case: 20 bytes, and 16 bits more than each sample has.
 */
export class RiceEncoder extends QueuedEncoder {
  private readonly settings: number[];
  private readonly model: SampleModel;
  /** Whether the first half of a sample waits in `lowByte`. */
  private isMidSample!: boolean;
  private lowByte!: number;

  constructor(options?: RiceEncoderOptions) {
    const { sample, channels, coefficients, order } = options || {};
    const fixedOrder = order === undefined ? 0 : integerOption("order", order, 1, 0xffff);
    const settings = [
      choiceOption("sample", sample, ["int16", "uint16", "int8", "uint8"]),
      channelsOption(channels),
      fixedOrder & 255,
      fixedOrder >> 8,
    ].concat(coefficientBytes(coefficients === undefined ? [1] : coefficients));
    super(CodecId.RICE, settings);
    this.settings = settings;
    this.model = new SampleModel(settings[SampleParameter.CHANNELS]);
    this.reset();
  }

  static tableBytes(options?: RiceEncoderOptions): number {
    const model = sampleModelBytes(channelsOption(options && options.channels));
    return envelopeEncoderBytes(SampleParameter.COUNT) + Queue.BYTES + model;
  }

  /** @internal */
  protected restartTokens(): void {
    this.model.begin(this.settings);
    this.isMidSample = false;
    this.lowByte = 0;
  }

  /** @internal */
  protected putTokens(input: Ring): Status {
    const { model, writer } = this;
    const sampleBits = model.sampleBits;
    while (input.used > 0) {
      if (writer.queue.used > Queue.HALF) return Status.NEED_OUTPUT;
      let sample = takeByte(input);
      if (sampleBits === 16) {
        this.isMidSample = !this.isMidSample;
        if (this.isMidSample) {
          this.lowByte = sample;
          continue;
        }
        sample = (sample << 8) | this.lowByte;
      }
      const value = model.fold(sample);
      putGolomb(writer, value, model.nextOrder, model.nextWidth, sampleBits);
      model.learn(sample, value);
    }
    return Status.NEED_INPUT;
  }

  /** @internal An odd byte is an escape cut short. The padding is ones, which end no word. */
  protected putEnding(): Status {
    const writer = this.writer;
    if (this.isMidSample) writer.put(0xffff00 | this.lowByte, Golomb.ESCAPE + 8);
    const padding = -writer.bitCount & 7;
    writer.put((1 << padding) - 1, padding);
    return Status.DONE;
  }
}
