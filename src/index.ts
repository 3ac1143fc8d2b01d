// The public surface, and the entry of the single bundle. What is exported here is kept for ever.

export type { Codec } from "./core/codec";
export { Ring } from "./core/ring";
export { DONE, NEED_INPUT, NEED_OUTPUT } from "./core/status";

export type { ChannelOptions, Row } from "./sensor/description";
export type { SensorPacketOptions } from "./sensor/packet-check";
export { SensorPacketDecoder } from "./sensor/packet-decoder";
export { SensorPacketEncoder } from "./sensor/packet-encoder";
export { SensorDecoder, type SensorDecoderOptions } from "./sensor/sensor-decoder";
export { SensorEncoder, type SensorEncoderOptions } from "./sensor/sensor-encoder";

export { AlphabetLzwDecoder } from "./dictionary/alphabet-lzw-decoder";
export { AlphabetLzwEncoder, type AlphabetLzwOptions } from "./dictionary/alphabet-lzw-encoder";
export { HeatshrinkDecoder, type HeatshrinkDecoderOptions } from "./dictionary/heatshrink-decoder";
export { HeatshrinkEncoder } from "./dictionary/heatshrink-encoder";
export type { HeatshrinkOptions } from "./dictionary/heatshrink-options";
export { Lz78Decoder } from "./dictionary/lz78-decoder";
export { Lz78Encoder } from "./dictionary/lz78-encoder";
export type { Lz78Options } from "./dictionary/lz78-options";
export { LzwDecoder } from "./dictionary/lzw-decoder";
export { LzwEncoder } from "./dictionary/lzw-encoder";
export type { LzwOptions } from "./dictionary/lzw-options";

export { ArithmeticDecoder } from "./entropy/arithmetic-decoder";
export { ArithmeticEncoder } from "./entropy/arithmetic-encoder";
export type { Codebook } from "./entropy/codebook";
export { CodebookDecoder } from "./entropy/codebook-decoder";
export { CodebookEncoder } from "./entropy/codebook-encoder";
export { HuffmanDecoder } from "./entropy/huffman-decoder";
export { HuffmanEncoder } from "./entropy/huffman-encoder";
export { RiceDecoder, type RiceDecoderOptions } from "./entropy/rice-decoder";
export { RiceEncoder, type RiceEncoderOptions } from "./entropy/rice-encoder";
export { ShannonFanoDecoder } from "./entropy/shannon-fano-decoder";
export { ShannonFanoEncoder } from "./entropy/shannon-fano-encoder";
export { TunstallDecoder } from "./entropy/tunstall-decoder";
export { TunstallEncoder } from "./entropy/tunstall-encoder";

export { BitRunDecoder } from "./runs/bit-run-decoder";
export { BitRunEncoder } from "./runs/bit-run-encoder";
export { GolombDecoder, type GolombDecoderOptions } from "./runs/golomb-decoder";
export { GolombEncoder, type GolombEncoderOptions } from "./runs/golomb-encoder";
export { golombOrder, riceOrder } from "./runs/golomb-order";
export { PackbitsDecoder } from "./runs/packbits-decoder";
export { PackbitsEncoder, type PackbitsOptions } from "./runs/packbits-encoder";
export { RleDecoder } from "./runs/rle-decoder";
export { RleEncoder } from "./runs/rle-encoder";
export { RunPairDecoder } from "./runs/run-pair-decoder";
export { RunPairEncoder } from "./runs/run-pair-encoder";

export { BitplaneDecoder } from "./image/bitplane-decoder";
export { BitplaneEncoder, type BitplaneEncoderOptions } from "./image/bitplane-encoder";
export type { BitplaneDecoderOptions } from "./image/bitplane-format";
export { DpcmDecoder } from "./image/dpcm-decoder";
export { DpcmEncoder, type DpcmEncoderOptions } from "./image/dpcm-encoder";
export type { DpcmDecoderOptions } from "./image/dpcm-model";
export { FaxDecoder, type FaxDecoderOptions } from "./image/fax-decoder";
export { FaxEncoder, type FaxEncoderOptions } from "./image/fax-encoder";
export { JbigDecoder, type JbigDecoderOptions } from "./image/jbig-decoder";
export { JbigEncoder, type JbigEncoderOptions } from "./image/jbig-encoder";
export { JpegDecoder, type JpegDecoderOptions } from "./image/jpeg-decoder";
export { JpegEncoder, type JpegEncoderOptions } from "./image/jpeg-encoder";

export { Dct } from "./signal/dct";
export { DeltaModulator, type DeltaModulatorOptions } from "./signal/delta-modulator";
export { Fft } from "./signal/fft";
export { fromGrayCode, toGrayCode } from "./signal/gray-code";
export { Hadamard } from "./signal/hadamard";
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
} from "./signal/scalar-quantizers";
export type { TransformShape } from "./signal/separable";
export { TransformDecoder } from "./signal/transform-decoder";
export { TransformEncoder, type TransformEncoderOptions } from "./signal/transform-encoder";
export type { TransformLayout } from "./signal/transform-model";
export { VectorQuantizer, type VectorQuantizerOptions } from "./signal/vector-quantizer";
export { zigzagOrder } from "./signal/zigzag";
