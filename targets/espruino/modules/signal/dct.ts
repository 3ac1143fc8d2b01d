export { Dct } from "../../../../src/signal/transforms/dct";
