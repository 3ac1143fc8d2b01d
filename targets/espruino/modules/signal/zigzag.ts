export { zigzagOrder } from "../../../../src/signal/transforms/zigzag";
