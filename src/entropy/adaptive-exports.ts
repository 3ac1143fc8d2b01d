export { GolombDecoder, type GolombDecoderOptions } from "../runs/golomb-decoder";
export { GolombEncoder, type GolombEncoderOptions } from "../runs/golomb-encoder";
export { fitSamplePredictor } from "../signal/least-squares";
export { golombOrder, riceOrder } from "../runs/golomb-order";
export { RiceDecoder, type RiceDecoderOptions } from "./rice-decoder";
export { RiceEncoder, type RiceEncoderOptions } from "./rice-encoder";
