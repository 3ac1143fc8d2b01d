// On a Bangle.js the start-up code belongs to the watch, so a program goes there as an app.

import { parse } from "node:path";
import { UsageError } from "../../../host/errors";
import { literal, onBoard } from "../link/board-code";
import type { Evaluate } from "../link/console";

/** Storage's 28 characters, less ".app.js". */
const MOST_ID_LENGTH = 21;
/** A field of the app's description that tells ours from the App Loader's. */
const OWN_MARK = "flashedBy";

function appId(path: string): string {
  const { name } = parse(path.replace(/\.app\.js$/i, ".js"));
  const id = name.toLowerCase().replace(/[^a-z\d_-]/g, "");
  return /[a-z\d]/.test(id) ? id.slice(0, MOST_ID_LENGTH) : "app";
}

/** The app's file, and the description that lists it in the launcher. */
export async function watchApp(
  evaluate: Evaluate,
  path: string,
): Promise<{ file: string; infoFile: string; info: string }> {
  const id = appId(path);
  const [file, infoFile] = [`${id}.app.js`, `${id}.info`];
  const isTaken = await evaluate(
    onBoard(`
      var i=S.read(${literal(infoFile)});
      return i?i.indexOf('${OWN_MARK}')<0:!!S.read(${literal(file)},0,1)`),
  );
  if (isTaken) {
    throw new UsageError(
      `the watch has another app named ${id}: rename the program, or give --name ${file} to replace that app's code`,
    );
  }
  const info = { id, name: id, src: file, files: `${infoFile},${file}`, [OWN_MARK]: "bitwring" };
  return { file, infoFile, info: JSON.stringify(info) };
}
