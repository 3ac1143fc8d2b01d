export { VectorQuantizer } from "../../../src/signal/vector-quantizer";
