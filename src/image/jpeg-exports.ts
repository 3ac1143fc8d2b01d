export { JpegDecoder, type JpegDecoderOptions } from "./jpeg-decoder";
export { JpegEncoder, type JpegEncoderOptions } from "./jpeg-encoder";
