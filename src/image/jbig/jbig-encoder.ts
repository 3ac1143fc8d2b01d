// JBIG encoding of packed rows in the fax profile, ITU-T T.85: one layer and one plane, cut into
// stripes. A row that repeats the one above costs one decision; in any other, each pixel goes
// through the QM coder in the context of its neighbours.
//
// Memory: three rows, the contexts and the coder's tables; 2,893 bytes for 1,728 pixels.

import { StreamCodec } from "../../core/codec";
import { integerOption } from "../../core/options";
import { Ring } from "../../core/ring";
import { moveBytes, putByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { widthOption } from "../fax/fax-options";
import { AdaptivePixel, adaptivePixelBytes } from "./jbig-adaptive-pixel";
import { Header, Jbig, JbigOption, Marker } from "./jbig-format";
import { JbigModel, jbigRowBytes } from "./jbig-model";
import { packedBytes, receiveRow } from "../packed-row";
import { QmEncoder, QmEncoding } from "./qm-encoder";

export interface JbigEncoderOptions {
  /** Pixels in a row, 1 to 1,048,576. Default 1,728. */
  width?: number;
  /** Rows in the page. Without it the page ends where the input does, and says so at its end. */
  height?: number;
  /** Rows in a stripe. Default 128, which every fax machine reads. */
  stripeRows?: number;
  /** How far the adaptive pixel may move to follow a halftone, 0 to 127. Default 127. */
  maxOffset?: number;
  /** Take the context from two rows instead of three. */
  twoLineTemplate?: boolean;
}

const enum Phase {
  RECEIVE,
  CODE,
  END_STRIPE,
  ENDED,
}

const enum Height {
  NOT_GIVEN = 0,
  /** What the header then says: all ones. */
  OPEN = -1,
}

/** Nearer places on the row are in the template already. */
const enum LeastOffset {
  TWO_LINE = 5,
  THREE_LINE = 3,
}

function maxOffsetOption(options: JbigEncoderOptions): number {
  return integerOption("maxOffset", options.maxOffset, 0, Jbig.MOST_OFFSET, Jbig.MOST_OFFSET);
}

/**
 * Noise grows by less than an eighth, plus 30 bytes a page and 12 a stripe. The hard bound is the
 * coder's: 15 bits for a pixel, before stuffing.
 */
export class JbigEncoder extends StreamCodec {
  private readonly columns: number;
  private readonly rowLimit: number;
  private readonly stripeLength: number;
  private readonly mostOffset: number;
  private readonly twoLines: boolean;
  private readonly coder: QmEncoder;
  private readonly model: JbigModel;
  private readonly adaptive: AdaptivePixel;
  /** The header and markers on their way out. */
  private readonly framing: Ring;

  private phase!: Phase;
  private rowCount!: number;
  /** Bytes of the row that have been received, or coded. */
  private index!: number;

  static tableBytes(options: JbigEncoderOptions = {}): number {
    return (
      QmEncoding.TABLE_BYTES +
      Header.BYTES +
      3 * jbigRowBytes(widthOption(options.width)) +
      adaptivePixelBytes(maxOffsetOption(options))
    );
  }

  constructor(options: JbigEncoderOptions = {}) {
    super();
    this.columns = widthOption(options.width);
    this.rowLimit = integerOption("height", options.height, 0, Jbig.MOST_ROWS, Height.NOT_GIVEN);
    this.stripeLength = integerOption("stripeRows", options.stripeRows, 1, Jbig.MOST_ROWS, 128);
    this.mostOffset = maxOffsetOption(options);
    this.twoLines = !!options.twoLineTemplate;
    this.coder = new QmEncoder();
    this.model = new JbigModel(this.columns, this.coder);
    const leastOffset = this.twoLines ? LeastOffset.TWO_LINE : LeastOffset.THREE_LINE;
    this.adaptive = new AdaptivePixel(this.columns, leastOffset, this.mostOffset);
    this.framing = new Ring(Header.BYTES);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    this.coder.start();
    this.model.startPage(this.columns, this.twoLines);
    this.adaptive.chosenOffset = this.rowCount = this.index = 0;
    this.phase = Phase.RECEIVE;
    this.framing.reset();
    this.putHeader();
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    const length = packedBytes(this.columns);
    while (moveBytes(this.framing, output) && this.coder.drain(output)) {
      if (this.phase === Phase.CODE) {
        let index = this.index;
        while (index < length && this.coder.digitCount === 0) index = this.model.codeBytes(index);
        this.index = index;
        if (index === length && this.coder.digitCount === 0) this.endRow();
      } else if (this.phase === Phase.RECEIVE) {
        this.index = receiveRow(input, this.model.row, this.columns, this.index);
        if (this.index === length) this.startRow(length);
        else if (!input.closed) return Status.NEED_INPUT;
        else if (this.index > 0 || this.rowLimit !== Height.NOT_GIVEN) return Status.TRUNCATED;
        else this.endOpenPage();
      } else if (this.phase === Phase.END_STRIPE) {
        this.putMarker(Marker.STRIPE_END);
        if (this.rowCount % this.stripeLength !== 0 && this.rowLimit === Height.NOT_GIVEN)
          this.putNewHeight();
        else this.phase = this.rowCount === this.rowLimit ? Phase.ENDED : Phase.RECEIVE;
      } else return Status.DONE;
    }
    return Status.NEED_OUTPUT;
  }

  private startRow(length: number): void {
    const model = this.model;
    const row = model.row;
    const above = model.above;
    if (this.rowCount % this.stripeLength === 0) this.startStripe();
    let same = 0;
    while (same < length && row[same] === above[same]) same++;
    if (!model.codeTypical(same === length)) {
      this.adaptive.observe(row, above);
      this.index = 0;
    }
    this.phase = Phase.CODE;
  }

  private endRow(): void {
    this.model.nextRow();
    this.index = 0;
    this.rowCount++;
    if (this.rowCount % this.stripeLength === 0 || this.rowCount === this.rowLimit) {
      this.endStripe();
    } else this.phase = Phase.RECEIVE;
  }

  private startStripe(): void {
    const offset = this.adaptive.chosenOffset;
    if (offset !== this.model.adaptiveOffset) {
      this.model.adaptiveOffset = offset;
      this.putMarker(Marker.MOVE_PIXEL);
      // From the stripe's first row on, this far left, and no rows up.
      this.putNumber(0, 4);
      this.putNumber(offset << 8, 2);
    }
    this.adaptive.startStripe();
    this.coder.start();
  }

  private endStripe(): void {
    this.coder.finish();
    this.phase = Phase.END_STRIPE;
  }

  private endOpenPage(): void {
    if (this.rowCount % this.stripeLength === 0) this.putNewHeight();
    else this.endStripe();
  }

  /** T.85 wants an empty stripe after it. */
  private putNewHeight(): void {
    this.putMarker(Marker.NEW_HEIGHT);
    this.putNumber(this.rowCount, 4);
    this.putMarker(Marker.STRIPE_END);
    this.phase = Phase.ENDED;
  }

  private putHeader(): void {
    let flags = JbigOption.TYPICAL_PREDICTION;
    if (this.twoLines) flags |= JbigOption.TWO_LINE_TEMPLATE;
    if (this.rowLimit === Height.NOT_GIVEN) flags |= JbigOption.VARIABLE_HEIGHT;
    // Layers 0 to 0, and one plane.
    this.putNumber(0x00000100, 4);
    this.putNumber(this.columns, 4);
    this.putNumber(this.rowLimit === Height.NOT_GIVEN ? Height.OPEN : this.rowLimit, 4);
    this.putNumber(this.stripeLength, 4);
    this.putNumber(this.mostOffset, 1);
    this.putNumber(flags, 3);
  }

  private putMarker(marker: Marker): void {
    this.putNumber((Marker.ESCAPE << 8) | marker, 2);
  }

  private putNumber(value: number, bytes: number): void {
    while (bytes-- > 0) putByte(this.framing, value >> (8 * bytes));
  }
}
