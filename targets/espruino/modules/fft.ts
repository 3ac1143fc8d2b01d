export { Fft } from "../../../src/signal/fft";
