export * from "../../../src/core/status";
