import { createNativeWriter } from "./native-writer";
import type { OpenLog } from "./open-log";
import { checkOptions, type FlashLogOptions } from "./options";
import type { createScriptWriter } from "./script-writer";

/** @internal Throws on a bad option. */
export function setUp(
  name: string,
  options: FlashLogOptions,
  scriptWriter: typeof createScriptWriter | false,
): OpenLog {
  const checked = checkOptions(name, options);
  const log = checked[1];
  if (log.nativeUse) createNativeWriter(log, checked[0]);
  else if (scriptWriter) scriptWriter(log, checked[0]);
  else throw Error("this copy of the module has only native code: upload the one in dist/espruino");
  return log;
}
