export { fromGrayCode, toGrayCode } from "../signal/gray-code";
export { fitPixelPredictor } from "../signal/least-squares";
export { BitplaneDecoder } from "./bitplane-decoder";
export { BitplaneEncoder, type BitplaneEncoderOptions } from "./bitplane-encoder";
export type { BitplaneDecoderOptions } from "./bitplane-format";
export { DpcmDecoder } from "./dpcm-decoder";
export { DpcmEncoder, type DpcmEncoderOptions } from "./dpcm-encoder";
export type { DpcmDecoderOptions } from "./dpcm-model";
