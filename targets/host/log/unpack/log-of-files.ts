// Makes one log of the files that a user has: downloads of a log, or the files that the flash
// logger keeps in Storage (NAME.0, NAME.1 ...), as the Web IDE saves them.

import { Marker } from "../../../../src/sensor/format";
import { joinLogs } from "../join/join-logs";
import { storedLog } from "../read/stored-log";

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

const STORAGE_NAME = /\.(0|[1-9]\d*)$/;

export const hasStorageName = (name: string): boolean => STORAGE_NAME.test(name);

const logName = (name: string): string => name.replace(STORAGE_NAME, "");

/** Unlike a download that is called log.bwr.1, it starts in mid-frame or ends in erased flash. */
const isPiece = ({ bytes }: NamedBytes): boolean =>
  bytes[0] !== Marker.ESCAPE || bytes[1] !== Marker.FRAME || bytes.at(-1) === Marker.ESCAPE;

export function logOfFiles(files: NamedBytes[]): Uint8Array {
  const inStorage = new Set(
    files
      .filter((file) => hasStorageName(file.name) && isPiece(file))
      .map(({ name }) => logName(name)),
  );
  const storage = Object.fromEntries(files.map(({ name, bytes }) => [name, bytes]));
  const logs = [
    ...files.filter(({ name }) => !(hasStorageName(name) && inStorage.has(logName(name)))),
    ...Array.from(inStorage, (name) => ({ name, bytes: storedLog(storage, name) })),
  ];
  if (logs.length === 1) return logs[0].bytes;
  return joinLogs(
    logs.map(({ bytes }) => bytes),
    logs.map(({ name }) => name),
  );
}
