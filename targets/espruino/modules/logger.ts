export { open } from "../flash-log";
export { erase, read } from "../log-files";
