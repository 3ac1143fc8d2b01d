export {
  NonUniformQuantizer,
  SemiUniformQuantizer,
  UniformQuantizer,
} from "../../../../src/signal/quantizers/scalar-quantizers";
