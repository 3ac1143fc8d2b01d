export { golombOrder, golombRate, riceOrder } from "../../../src/runs/golomb/golomb-order";
