export { open } from "../logger/flash-log";
