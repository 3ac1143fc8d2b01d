export { DeltaModulator } from "../../../src/signal/delta-modulator";
