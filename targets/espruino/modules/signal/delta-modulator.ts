export { DeltaModulator } from "../../../../src/signal/quantizers/delta-modulator";
