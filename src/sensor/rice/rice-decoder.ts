import { Read } from "../../core/codec";
import { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder, envelopeDecoderBytes } from "../../core/envelope/envelope-decoder";
import type { Ring } from "../../core/ring";
import { putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { coefficientsFit } from "../../signal/coefficients";
import { channelsOption, sampleModelBytes, SampleParameter, SampleType } from "./sample-model";
import { Golomb } from "../../entropy/golomb/golomb-code";
import { GolombReader, GolombTable } from "../../entropy/golomb/golomb-reader";
import { SampleReader } from "./rice-sample-reader";

export interface RiceDecoderOptions {
  /** The most channels that a stream may have: 1 (the default) to 255. */
  channels?: number;
}

/** Reads what `RiceEncoder` writes, with any settings. Tables: 270 bytes, and 16 a channel. */
export class RiceDecoder extends EnvelopeDecoder {
  private readonly mostChannels: number;
  private readonly model: SampleReader;
  private readonly reader: GolombReader;
  /** The bytes of a sample that are still to be written, lowest first. */
  private unsent = 0;
  private unsentBits = 0;

  constructor(options?: RiceDecoderOptions) {
    super(CodecId.RICE, SampleParameter.COUNT);
    this.mostChannels = channelsOption(options && options.channels);
    this.model = new SampleReader(this.mostChannels);
    this.reader = new GolombReader();
    this.reset();
  }

  static tableBytes(options?: RiceDecoderOptions): number {
    const model = sampleModelBytes(channelsOption(options && options.channels));
    return envelopeDecoderBytes(SampleParameter.COUNT) + GolombTable.BYTES + model;
  }

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const channels = parameters[SampleParameter.CHANNELS];
    if (
      parameters[SampleParameter.TYPE] > (SampleType.UNSIGNED | SampleType.ONE_BYTE) ||
      channels === 0 ||
      !coefficientsFit(parameters, SampleParameter.COEFFICIENTS)
    ) {
      return Status.BAD_HEADER;
    }
    if (channels > this.mostChannels) return Status.TABLES_TOO_SMALL;
    this.model.begin(parameters);
    this.reader.reset();
    this.unsent = this.unsentBits = 0;
    return Status.DONE;
  }

  /**
   * @internal The payload is a Golomb word for each sample's folded residual, channels in turn. An
   * odd last byte follows as 16 ones and 8 bits, and ones fill the last byte.
   */
  protected decodePayload(input: Ring, output: Ring): Status {
    const { model, reader } = this;
    const sampleBits = model.sampleBits;
    for (;;) {
      for (; this.unsentBits > 0; this.unsentBits -= 8) {
        if (output.used === output.size) return Status.NEED_OUTPUT;
        putByte(output, this.unsent);
        this.unsent >>= 8;
      }
      if (input.used > 3) model.takeSamples(reader, input, output);
      const value = reader.readGolomb(input, model.nextOrder, model.nextWidth, sampleBits);
      if (value !== Read.STARVED) {
        if (value >> sampleBits !== 0) return Status.BAD_CODE;
        this.unsent = model.unfold(value);
        this.unsentBits = sampleBits;
        model.learn(this.unsent, value);
      } else if (!input.closed) return Status.NEED_INPUT;
      else if (reader.onesTaken === Golomb.ESCAPE && reader.bitCount >= 8) {
        reader.onesTaken = 0;
        this.unsent = reader.take(8);
        this.unsentBits = 8;
      } else {
        const left = reader.bitCount;
        const isPadding = reader.onesTaken + left < 8 && reader.peek(left) === (1 << left) - 1;
        return isPadding ? Status.DONE : Status.TRUNCATED;
      }
    }
  }
}
