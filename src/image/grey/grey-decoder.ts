import type { CodecId } from "../../core/envelope/envelope";
import { EnvelopeDecoder } from "../../core/envelope/envelope-decoder";
import { Status } from "../../core/status";
import { type GreyPageOptions, PageSize, sideAt, widthOption } from "./grey-pages";

/** What the grey decoders share: the size of the pages, which comes from the stream. */
export abstract class GreyDecoder extends EnvelopeDecoder {
  /** The pixels in a row. It is set before the first pixel is written. */
  width = 0;
  /** The rows in a page, or 0 if the stream is one page of as many rows as it holds. */
  height = 0;
  /** The level of white. */
  maxval = 0;
  /** @internal */
  protected readonly mostWidth: number;

  /** @internal */
  protected constructor(codec: CodecId, parameterCount: number, options: GreyPageOptions) {
    super(codec, parameterCount);
    this.mostWidth = widthOption(options);
  }

  /** @internal Like `beginPayload`, once the size is known to be good. */
  protected abstract beginPages(parameters: Uint8Array): Status;

  /** @internal */
  protected beginPayload(parameters: Uint8Array): Status {
    const width = sideAt(parameters, PageSize.WIDTH);
    const height = sideAt(parameters, PageSize.HEIGHT);
    const maxval = parameters[PageSize.MAXVAL];
    if (width === 0 || maxval === 0 || width > PageSize.MAX_SIDE || height > PageSize.MAX_SIDE) {
      return Status.BAD_HEADER;
    }
    this.width = width;
    this.height = height;
    this.maxval = maxval;
    return width > this.mostWidth ? Status.TABLES_TOO_SMALL : this.beginPages(parameters);
  }
}
