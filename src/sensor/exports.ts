export type { ChannelOptions, Row } from "./description";
export type { SensorPacketOptions } from "./packet-check";
export { SensorPacketDecoder } from "./packet-decoder";
export { SensorPacketEncoder } from "./packet-encoder";
export { SensorDecoder, type SensorDecoderOptions } from "./sensor-decoder";
export { SensorEncoder, type SensorEncoderOptions } from "./sensor-encoder";
