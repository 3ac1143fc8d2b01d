export {
  NonUniformQuantizer,
  SemiUniformQuantizer,
  UniformQuantizer,
} from "../../../src/signal/scalar-quantizers";
