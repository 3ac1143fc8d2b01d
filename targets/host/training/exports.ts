export type { QuantizerTrainingOptions } from "./quantizer-table";
export { trainLloydMaxQuantizer, trainSemiUniformQuantizer } from "./scalar-quantizers";
export { trainVectorQuantizer } from "./vector-quantizer";
export { trainChances } from "./chances";
export {
  buildCodebook,
  checkCodebook,
  type CodebookOptions,
  expectedLength,
  trainCodebook,
} from "./codebook";
export { fitLengthBits } from "./runs";
export { buildTunstallCodebook, tunstallRate } from "./tunstall";
