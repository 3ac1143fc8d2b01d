export { erase, read } from "../log-files";
