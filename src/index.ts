// The public surface, and the entry of the single bundle. What is exported here is kept for ever.

export type { Codec } from "./core/codec";
export { Ring } from "./core/ring";
export { DONE, NEED_INPUT, NEED_OUTPUT } from "./core/status";
export {
  BAD_CHECKSUM,
  BAD_CODE,
  BAD_HEADER,
  BAD_LENGTH,
  BAD_SIGNATURE,
  BAD_VALUE,
  BAD_VERSION,
  FINISHED,
  FULL,
  OUTPUT_TOO_SMALL,
  SETTINGS_MISMATCH,
  TABLES_TOO_SMALL,
  TRUNCATED,
  UNSUPPORTED,
} from "./core/status";

export type { ChannelOptions, Row } from "./sensor/description";
export type { SensorPacketOptions } from "./sensor/packet/shape/packet-shape";
export { SensorPacketDecoder } from "./sensor/packet/packet-decoder";
export { SensorPacketEncoder } from "./sensor/packet/packet-encoder";
export { SensorDecoder, type SensorDecoderOptions } from "./sensor/log/sensor-decoder";
export { SensorEncoder, type SensorEncoderOptions } from "./sensor/log/sensor-encoder";

export { AlphabetLzwDecoder } from "./dictionary/lzw/alphabet-lzw-decoder";
export { AlphabetLzwEncoder, type AlphabetLzwOptions } from "./dictionary/lzw/alphabet-lzw-encoder";
export {
  HeatshrinkDecoder,
  type HeatshrinkDecoderOptions,
} from "./dictionary/heatshrink/heatshrink-decoder";
export { HeatshrinkEncoder } from "./dictionary/heatshrink/heatshrink-encoder";
export type { HeatshrinkOptions } from "./dictionary/heatshrink/heatshrink-options";
export { Lz78Decoder } from "./dictionary/lz78/lz78-decoder";
export { Lz78Encoder } from "./dictionary/lz78/lz78-encoder";
export type { Lz78Options } from "./dictionary/lz78/lz78-options";
export { LzwDecoder } from "./dictionary/lzw/lzw-decoder";
export { LzwEncoder } from "./dictionary/lzw/lzw-encoder";
export type { LzwOptions } from "./dictionary/lzw/lzw-options";

export { ArithmeticDecoder } from "./entropy/arithmetic/arithmetic-decoder";
export { ArithmeticEncoder } from "./entropy/arithmetic/arithmetic-encoder";
export type { Codebook } from "./entropy/codebook/codebook";
export { CodebookDecoder } from "./entropy/codebook/codebook-decoder";
export { CodebookEncoder } from "./entropy/codebook/codebook-encoder";
export { HuffmanDecoder } from "./entropy/huffman/huffman-decoder";
export { HuffmanEncoder } from "./entropy/huffman/huffman-encoder";
export { RiceDecoder, type RiceDecoderOptions } from "./sensor/rice/rice-decoder";
export { RiceEncoder, type RiceEncoderOptions } from "./sensor/rice/rice-encoder";
export { ShannonFanoDecoder } from "./entropy/huffman/shannon-fano-decoder";
export { ShannonFanoEncoder } from "./entropy/huffman/shannon-fano-encoder";
export type { TunstallCodebook } from "./entropy/tunstall/tunstall-codebook";
export { TunstallCodebookDecoder } from "./entropy/tunstall/tunstall-codebook-decoder";
export { TunstallCodebookEncoder } from "./entropy/tunstall/tunstall-codebook-encoder";
export { TunstallDecoder } from "./entropy/tunstall/tunstall-decoder";
export { TunstallEncoder } from "./entropy/tunstall/tunstall-encoder";

export { BitRunDecoder } from "./runs/rle/bit-run-decoder";
export { BitRunEncoder } from "./runs/rle/bit-run-encoder";
export { GolombDecoder, type GolombDecoderOptions } from "./runs/golomb/golomb-decoder";
export { GolombEncoder, type GolombEncoderOptions } from "./runs/golomb/golomb-encoder";
export { golombOrder, golombRate, riceOrder } from "./runs/golomb/golomb-order";
export { PackbitsDecoder } from "./runs/packbits/packbits-decoder";
export { PackbitsEncoder, type PackbitsOptions } from "./runs/packbits/packbits-encoder";
export { RleDecoder } from "./runs/rle/rle-decoder";
export { RleEncoder } from "./runs/rle/rle-encoder";
export { RunPairDecoder } from "./runs/rle/run-pair-decoder";
export { RunPairEncoder } from "./runs/rle/run-pair-encoder";

export { BitplaneDecoder } from "./image/grey/bitplane-decoder";
export { BitplaneEncoder, type BitplaneEncoderOptions } from "./image/grey/bitplane-encoder";
export type { BitplaneDecoderOptions } from "./image/grey/bitplane-format";
export { DpcmDecoder } from "./image/grey/dpcm-decoder";
export { DpcmEncoder, type DpcmEncoderOptions } from "./image/grey/dpcm-encoder";
export type { DpcmDecoderOptions } from "./image/grey/dpcm-model";
export { FaxDecoder, type FaxDecoderOptions } from "./image/fax/fax-decoder";
export { FaxEncoder, type FaxEncoderOptions } from "./image/fax/fax-encoder";
export { JbigDecoder, type JbigDecoderOptions } from "./image/jbig/jbig-decoder";
export { JbigEncoder, type JbigEncoderOptions } from "./image/jbig/jbig-encoder";
export { JpegDecoder, type JpegDecoderOptions } from "./image/jpeg/jpeg-decoder";
export { JpegEncoder, type JpegEncoderOptions } from "./image/jpeg/jpeg-encoder";
export { Ditherer, type DithererOptions } from "./image/scan/ditherer";
export { Scaler, type ScalerOptions } from "./image/scan/scaler";
export { Thresholder, type ThresholderOptions } from "./image/scan/thresholder";

export { Dct } from "./signal/transforms/dct";
export { DeltaModulator, type DeltaModulatorOptions } from "./signal/quantizers/delta-modulator";
export { Fft } from "./signal/transforms/fft";
export { fromGrayCode, toGrayCode } from "./signal/gray-code";
export { Hadamard } from "./signal/transforms/hadamard";
export { fitPixelPredictor } from "./signal/least-squares";
export { fitSamplePredictor } from "./signal/least-squares";
export {
  bitRate,
  blockEntropy,
  compressionRatio,
  conditionalEntropy,
  entropy,
  entropyOfWeights,
  ErrorMeter,
  measureError,
} from "./signal/metrics";
export {
  NonUniformQuantizer,
  type NonUniformQuantizerOptions,
  SemiUniformQuantizer,
  type SemiUniformQuantizerOptions,
  UniformQuantizer,
  type UniformQuantizerOptions,
} from "./signal/quantizers/scalar-quantizers";
export type { TransformShape } from "./signal/transforms/separable";
export { TransformDecoder } from "./sensor/transform/transform-decoder";
export {
  TransformEncoder,
  type TransformEncoderOptions,
} from "./sensor/transform/transform-encoder";
export type { TransformLayout } from "./sensor/transform/transform-model";
export { VectorQuantizer, type VectorQuantizerOptions } from "./signal/quantizers/vector-quantizer";
export { zigzagOrder } from "./signal/transforms/zigzag";
