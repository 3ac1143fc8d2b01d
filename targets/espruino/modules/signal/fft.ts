export { Fft } from "../../../../src/signal/transforms/fft";
