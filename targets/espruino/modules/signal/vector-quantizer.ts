export { VectorQuantizer } from "../../../../src/signal/quantizers/vector-quantizer";
