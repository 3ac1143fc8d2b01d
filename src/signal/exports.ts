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
