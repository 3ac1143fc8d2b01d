export { golombOrder, riceOrder } from "../../../src/runs/golomb/golomb-order";
