export { zigzagOrder } from "../../../src/signal/zigzag";
