export * from "../../../../src/signal/metrics";
