// JBIG decoding into packed rows: the fax profile, ITU-T T.85, and any other JBIG data of one layer
// and one plane whose adaptive pixel stays on its row.
//
// Coded bytes are queued ahead of the QM decoder. So a stripe's end is seen before its last rows
// are decoded, and with it any marker that says the page is shorter than its header claimed.
//
// Memory: four rows, the contexts and the coder's tables; 2,864 bytes for 1,728 pixels.

import { starved, StreamCodec } from "../../core/codec";
import type { Ring } from "../../core/ring";
import { putByte, takeByte } from "../../core/ring-bytes";
import { Status } from "../../core/status";
import { widthOption } from "../fax/fax-options";
import { Header, Jbig, JbigOption, Marker } from "./jbig-format";
import { JbigModel, jbigRowBytes } from "./jbig-model";
import { packedBytes, sendRow } from "../packed-row";
import { Qm } from "./qm-coder";
import { QmDecoder, QmDecoding } from "./qm-decoder";

export interface JbigDecoderOptions {
  /** The widest page that it can decode. Default 1,728. */
  width?: number;
}

const enum Phase {
  HEADER,
  BETWEEN_STRIPES,
  START_ROW,
  CODE,
  SEND,
  END_STRIPE,
  ENDED,
}

const enum Segment {
  MARKER_BYTES = 2,
  /** A marker and a 32-bit number. */
  NUMBER_BYTES = 6,
  MOVE_BYTES = 8,
  NO_MOVE = -1,
}

export class JbigDecoder extends StreamCodec {
  /** The page's width in pixels, or 0 until its header has been read. */
  width!: number;
  /** How many rows it has had so far. */
  rows!: number;

  private readonly mostWidth: number;
  private readonly coder: QmDecoder;
  private readonly model: JbigModel;
  private readonly whiteRow: Uint8Array;
  /** Input that was looked at but not used yet: the header, or a marker and what follows it. */
  private readonly ahead: Uint8Array;
  private aheadCount!: number;
  private bytesToSkip!: number;

  private phase!: Phase;
  private flags!: number;
  private mostOffset!: number;
  private rowLimit!: number;
  private stripeLength!: number;
  /** The marker that ended this stripe's code, once the coder's queue is closed. */
  private stripeEnd!: Marker;
  /** The row of this stripe at which the adaptive pixel moves, and where to. */
  private moveRow!: number;
  private moveOffset!: number;
  /** Bytes of the row that have been decoded, or sent. */
  private index!: number;

  static tableBytes(options: JbigDecoderOptions = {}): number {
    return QmDecoding.TABLE_BYTES + Header.BYTES + 4 * jbigRowBytes(widthOption(options.width));
  }

  constructor(options: JbigDecoderOptions = {}) {
    super();
    this.mostWidth = widthOption(options.width);
    this.coder = new QmDecoder();
    this.model = new JbigModel(this.mostWidth, this.coder);
    this.whiteRow = new Uint8Array(this.model.row.length);
    this.ahead = new Uint8Array(Header.BYTES);
    this.reset();
  }

  /** @internal */
  protected restart(): void {
    this.phase = Phase.HEADER;
    this.moveRow = Segment.NO_MOVE;
    this.width = this.rows = this.aheadCount = this.bytesToSkip = this.index = this.flags = 0;
    this.mostOffset = this.rowLimit = this.stripeLength = this.stripeEnd = this.moveOffset = 0;
  }

  /** @internal */
  protected step(input: Ring, output: Ring): Status {
    let status = Status.DONE;
    while (status === Status.DONE && this.phase !== Phase.ENDED) {
      if (this.phase === Phase.CODE) status = this.decodeRow(input);
      else if (this.phase === Phase.SEND) status = this.send(output);
      else if (this.phase === Phase.START_ROW) status = this.startRow(input);
      else if (this.phase === Phase.END_STRIPE) status = this.endStripe(input);
      else if (this.phase === Phase.BETWEEN_STRIPES) status = this.readSegment(input);
      else status = this.readHeader(input);
    }
    return status;
  }

  // Each phase returns DONE when the next may begin.

  /** Layers, planes, width, height, rows in a stripe, and options: see `Header`. */
  private readHeader(input: Ring): Status {
    if (!this.lookAhead(input, Header.BYTES)) return starved(input);
    const header = this.ahead;
    const width = this.numberAt(Header.WIDTH);
    this.rowLimit = this.numberAt(Header.HEIGHT);
    this.stripeLength = this.numberAt(Header.STRIPE_ROWS);
    this.mostOffset = header[Header.MOST_OFFSET_X];
    this.flags = header[Header.OPTIONS];
    const reserved = header[Header.RESERVED] | (header[Header.ORDER] >> 4) | (this.flags >> 7);
    if (reserved !== 0 || header[Header.FIRST_LAYER] > header[Header.LAST_LAYER]) {
      return Status.BAD_SIGNATURE;
    }
    const least = Math.min(header[Header.PLANES], width, this.rowLimit, this.stripeLength);
    if (least === 0 || this.mostOffset > Jbig.MOST_OFFSET) return Status.BAD_HEADER;
    if (header[Header.LAST_LAYER] > 0 || header[Header.PLANES] > 1) return Status.UNSUPPORTED;
    if (width > this.mostWidth) return Status.TABLES_TOO_SMALL;
    if ((this.flags & JbigOption.TABLE_MASK) === JbigOption.TABLE_FOLLOWS) {
      this.bytesToSkip = JbigOption.TABLE_BYTES;
    }
    this.width = width;
    this.model.startPage(width, (this.flags & JbigOption.TWO_LINE_TEMPLATE) !== 0);
    this.aheadCount = 0;
    this.phase = Phase.BETWEEN_STRIPES;
    return Status.DONE;
  }

  /**
   * Reads one marker segment, or finds that a stripe starts. A segment is FF, a marker and a 32-bit
   * number: a new height, a comment's length, or the row of a move, which two offsets follow.
   */
  private readSegment(input: Ring): Status {
    for (; this.bytesToSkip > 0 && input.used > 0; this.bytesToSkip--) takeByte(input);
    if (this.bytesToSkip > 0 || !this.lookAtMarker(input)) return starved(input);
    const marker = this.markerAhead();
    if (marker === Marker.NEW_HEIGHT) return this.readNewHeight(input);
    if (marker === Marker.MOVE_PIXEL) return this.readMove(input);
    if (marker === Marker.COMMENT) {
      if (!this.lookAhead(input, Segment.NUMBER_BYTES)) return starved(input);
      this.bytesToSkip = this.numberAt(Segment.MARKER_BYTES);
      this.aheadCount = 0;
    } else {
      this.coder.coded.reset();
      this.phase = Phase.START_ROW;
    }
    return Status.DONE;
  }

  private readNewHeight(input: Ring): Status {
    if (!this.lookAhead(input, Segment.NUMBER_BYTES)) return starved(input);
    const height = this.numberAt(Segment.MARKER_BYTES);
    if (!(this.flags & JbigOption.VARIABLE_HEIGHT)) return Status.BAD_CODE;
    if (height > this.rowLimit || height < this.rows) return Status.BAD_LENGTH;
    this.rowLimit = height;
    this.flags &= ~JbigOption.VARIABLE_HEIGHT;
    this.aheadCount = 0;
    if (this.rows === height) this.phase = Phase.ENDED;
    return Status.DONE;
  }

  private readMove(input: Ring): Status {
    if (!this.lookAhead(input, Segment.MOVE_BYTES)) return starved(input);
    const movesUp = this.ahead[Segment.NUMBER_BYTES + 1] !== 0;
    if (movesUp || this.moveRow !== Segment.NO_MOVE) return Status.UNSUPPORTED;
    this.moveRow = this.numberAt(Segment.MARKER_BYTES);
    this.moveOffset = this.ahead[Segment.NUMBER_BYTES];
    this.aheadCount = 0;
    return this.moveOffset > this.mostOffset ? Status.BAD_CODE : Status.DONE;
  }

  private startRow(input: Ring): Status {
    const model = this.model;
    const rowInStripe = this.rows % this.stripeLength;
    let status = this.queueCode(input);
    if (status === Status.DONE) status = this.checkForNewHeight(input);
    if (status !== Status.DONE || this.phase === Phase.ENDED) return status;
    if (rowInStripe === 0) this.coder.start();
    if (rowInStripe === this.moveRow) model.adaptiveOffset = this.moveOffset;
    this.index = 0;
    this.phase = Phase.CODE;
    if (this.flags & JbigOption.TYPICAL_PREDICTION && model.codeTypical(false)) {
      model.row.set(model.above);
      this.phase = Phase.SEND;
    } else model.row.set(this.whiteRow);
    return Status.DONE;
  }

  /** A new height may follow the stripe that it cuts short. */
  private checkForNewHeight(input: Ring): Status {
    if (!(this.flags & JbigOption.VARIABLE_HEIGHT) || !this.coder.coded.closed) return Status.DONE;
    if (this.lookAtMarker(input)) {
      return this.markerAhead() === Marker.NEW_HEIGHT ? this.readNewHeight(input) : Status.DONE;
    }
    const stripeStart = this.rows - (this.rows % this.stripeLength);
    const isLastStripe = this.rowLimit - stripeStart <= this.stripeLength;
    return input.closed && isLastStripe && this.aheadCount === 0 ? Status.DONE : starved(input);
  }

  private decodeRow(input: Ring): Status {
    const length = packedBytes(this.width);
    const coded = this.coder.coded;
    while (this.index < length) {
      if (coded.used < Qm.MOST_BYTES_A_STEP && !coded.closed) {
        const status = this.queueCode(input);
        if (status !== Status.DONE) return status;
      }
      this.index = this.model.codeBytes(this.index);
    }
    this.index = 0;
    this.phase = Phase.SEND;
    return Status.DONE;
  }

  private send(output: Ring): Status {
    const length = packedBytes(this.width);
    this.index = sendRow(output, this.model.row, length, this.index);
    if (this.index < length) return Status.NEED_OUTPUT;
    this.model.nextRow();
    this.rows++;
    const stripeIsOver = this.rows % this.stripeLength === 0 || this.rows === this.rowLimit;
    this.phase = stripeIsOver ? Phase.END_STRIPE : Phase.START_ROW;
    return Status.DONE;
  }

  private endStripe(input: Ring): Status {
    const coded = this.coder.coded;
    while (!coded.closed) {
      coded.reset();
      const status = this.queueCode(input);
      if (status !== Status.DONE) return status;
    }
    if (this.stripeEnd === Marker.STRIPE_END_AND_RESET) this.model.forgetAll();
    this.moveRow = Segment.NO_MOVE;
    this.phase = this.rows === this.rowLimit ? Phase.ENDED : Phase.BETWEEN_STRIPES;
    return Status.DONE;
  }

  /** A stripe is the coder's bytes, with 00 after each FF, and ends in FF 02 or FF 03. */
  private queueCode(input: Ring): Status {
    const coded = this.coder.coded;
    while (!coded.closed && coded.used < coded.size) {
      if (!this.lookAtMarker(input)) return starved(input);
      const marker = this.markerAhead();
      this.aheadCount = 0;
      if (marker === Marker.STUFFING) putByte(coded, this.ahead[0]);
      else if (marker === Marker.STRIPE_END || marker === Marker.STRIPE_END_AND_RESET) {
        this.stripeEnd = marker;
        coded.close();
      } else return marker === Marker.ABORT ? Status.TRUNCATED : Status.BAD_CODE;
    }
    return Status.DONE;
  }

  private lookAhead(input: Ring, count: number): boolean {
    while (this.aheadCount < count) {
      if (input.used === 0) return false;
      this.ahead[this.aheadCount++] = takeByte(input);
    }
    return true;
  }

  /** Looks at one byte, and at the next too if that is an escape. */
  private lookAtMarker(input: Ring): boolean {
    if (!this.lookAhead(input, 1)) return false;
    return this.ahead[0] !== Marker.ESCAPE || this.lookAhead(input, Segment.MARKER_BYTES);
  }

  /** STUFFING stands for any byte of code. */
  private markerAhead(): Marker {
    return this.ahead[0] === Marker.ESCAPE ? this.ahead[1] : Marker.STUFFING;
  }

  private numberAt(index: number): number {
    const bytes = this.ahead;
    if (bytes[index] > Jbig.MOST_ROWS >> 24) return Jbig.MOST_ROWS;
    return (
      (bytes[index] << 24) | (bytes[index + 1] << 16) | (bytes[index + 2] << 8) | bytes[index + 3]
    );
  }
}
