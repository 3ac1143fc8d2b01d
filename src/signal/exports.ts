export { Dct } from "./dct";
export { DeltaModulator, type DeltaModulatorOptions } from "./delta-modulator";
export { Fft } from "./fft";
export { Hadamard } from "./hadamard";
export {
  bitRate,
  blockEntropy,
  compressionRatio,
  conditionalEntropy,
  entropy,
  entropyOfWeights,
  ErrorMeter,
  measureError,
} from "./metrics";
export {
  NonUniformQuantizer,
  type NonUniformQuantizerOptions,
  SemiUniformQuantizer,
  type SemiUniformQuantizerOptions,
  UniformQuantizer,
  type UniformQuantizerOptions,
} from "./scalar-quantizers";
export type { TransformShape } from "./separable";
export { TransformDecoder } from "./transform-decoder";
export { TransformEncoder, type TransformEncoderOptions } from "./transform-encoder";
export type { TransformLayout } from "./transform-model";
export { VectorQuantizer, type VectorQuantizerOptions } from "./vector-quantizer";
export { zigzagOrder } from "./zigzag";
