export { FaxDecoder, type FaxDecoderOptions } from "./fax-decoder";
export { FaxEncoder, type FaxEncoderOptions } from "./fax-encoder";
export { JbigDecoder, type JbigDecoderOptions } from "./jbig-decoder";
export { JbigEncoder, type JbigEncoderOptions } from "./jbig-encoder";
