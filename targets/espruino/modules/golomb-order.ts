export { golombOrder, riceOrder } from "../../../src/runs/golomb-order";
