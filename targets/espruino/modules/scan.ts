export { Ring } from "../../../src/core/ring";
export { Ditherer } from "../../../src/image/scan/ditherer";
export { Scaler } from "../../../src/image/scan/scaler";
export { Thresholder } from "../../../src/image/scan/thresholder";
