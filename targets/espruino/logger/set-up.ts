import { WITH_SCRIPT_WRITER } from "../../../src/sensor/features";
import { createNativeWriter } from "./native-writer";
import type { OpenLog } from "./open-log";
import { checkOptions, type FlashLogOptions } from "./options";

/** @internal Throws on a bad option. Unless the log is native, it still lacks its writer. */
export function setUp(name: string, options: FlashLogOptions): OpenLog {
  const checked = checkOptions(name, options);
  const log = checked[1];
  if (log.nativeUse) createNativeWriter(log, checked[0]);
  else if (WITH_SCRIPT_WRITER) log.scriptSettings = checked[0];
  else throw Error("this copy of the module has only native code: upload the one in dist/espruino");
  return log;
}
