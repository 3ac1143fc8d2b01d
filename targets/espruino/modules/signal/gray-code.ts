export { fromGrayCode, toGrayCode } from "../../../../src/signal/gray-code";
