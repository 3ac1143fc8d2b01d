export { Hadamard } from "../../../src/signal/hadamard";
