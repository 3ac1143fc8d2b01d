export { open } from "../flash-log";
