import { CodecId } from "../../../../src/core/envelope/envelope";
import { BitplaneDecoder } from "../../../../src/image/grey/bitplane-decoder";
import {
  BitplaneEncoder,
  type BitplaneEncoderOptions,
} from "../../../../src/image/grey/bitplane-encoder";
import { choiceFlag } from "../common/flags";
import { type Format, hasEnvelope } from "../../format";
import { decodePages, encodePages, greyClasses } from "./grey-streams";
import { dpiFlag, PICTURE_FLAGS } from "./picture-flags";

const isBitplane = hasEnvelope(CodecId.BITPLANE);

export const bitplane: Format = {
  name: "bitplane",
  summary: "lossless grey scale as bit planes, for drawings and images with few levels",
  input: "grey",
  flags: [
    choiceFlag("planes", "the code whose bits make the planes", ["gray", "binary"]),
    choiceFlag("coder", "how planes are coded", ["arithmetic", "runs"]),
    dpiFlag("decode"),
    ...PICTURE_FLAGS,
  ],
  recognises: isBitplane,
  encode(chunks, job) {
    const { planes, coder } = job.settings as Partial<BitplaneEncoderOptions>;
    return encodePages(
      chunks,
      job,
      ({ width, height, maxval }) => new BitplaneEncoder({ width, height, maxval, planes, coder }),
    );
  },
  decode: (chunks, job) =>
    decodePages(chunks, job, isBitplane, (width) => new BitplaneDecoder({ width })),
  device: greyClasses("Bitplane"),
};
