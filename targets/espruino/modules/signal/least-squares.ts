export { fitPixelPredictor, fitSamplePredictor } from "../../../../src/signal/least-squares";
