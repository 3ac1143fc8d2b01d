export { erase, read } from "../storage/log-files";
