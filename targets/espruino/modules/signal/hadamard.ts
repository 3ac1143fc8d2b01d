export { Hadamard } from "../../../../src/signal/transforms/hadamard";
