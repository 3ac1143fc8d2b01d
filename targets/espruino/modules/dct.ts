export { Dct } from "../../../src/signal/dct";
