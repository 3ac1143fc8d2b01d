// Decodes beside the page, which so goes on answering.

import { Status } from "../../../src/core/status";
import { DataError } from "../../host/errors";
import { surveyLog } from "../../host/log/read/survey";
import { logOfFiles } from "../../host/log/unpack/log-of-files";
import { logData } from "../../host/log/unpack/log-data";
import { logText } from "../../host/log/unpack/log-text";
import type { Download, Downloaded, LogFile, OpenedLog, Reply, Request } from "./protocol";
import { statisticsOf } from "./statistics";
import { timelineOf } from "./timeline";

let log: Uint8Array = new Uint8Array(0);

function fromBase64(text: string): Uint8Array {
  const native = Uint8Array as { fromBase64?: (text: string) => Uint8Array };
  if (native.fromBase64) return native.fromBase64(text);
  const codes = atob(text);
  const bytes = new Uint8Array(codes.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = codes.charCodeAt(at);
  return bytes;
}

async function bytesOf({ content }: LogFile): Promise<Uint8Array> {
  if (typeof content === "string") return fromBase64(content);
  return content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content;
}

async function open(files: LogFile[]): Promise<OpenedLog> {
  const contents = await Promise.all(files.map(bytesOf));
  log = logOfFiles(files.map(({ name }, index) => ({ name, bytes: contents[index] })));
  const data = logData(log);
  return { data, timeline: timelineOf(data), statistics: data.values.map(statisticsOf) };
}

function download(options: Download): Downloaded {
  const notices: string[] = [];
  const onNotice = (message: string): number => notices.push(message);
  const chunks = logText(() => [log], surveyLog([log]), { ...options, onNotice });
  return { text: new Blob([...chunks] as BlobPart[]), notices };
}

function explained(error: Error): string {
  const isLater = error instanceof DataError && error.status === Status.BAD_VERSION;
  if (!isLater) return error.message;
  return `${error.message}. A later version of Bitwring wrote it: open it with that`;
}

/** The arrays move to the page, with no copy. */
function buffersOf({ data, timeline }: OpenedLog): ArrayBufferLike[] {
  const arrays = [...data.values, data.times, timeline.positions];
  return [...new Set(arrays.flatMap((array) => array?.buffer ?? []))];
}

async function answer(request: Request): Promise<void> {
  const reply = (message: Reply, transfer: Transferable[] = []): void =>
    postMessage(message, { transfer });
  try {
    if ("download" in request) return reply({ result: download(request.download) });
    const result = await open(request.open);
    reply({ result }, buffersOf(result));
  } catch (error) {
    reply({ error: explained(error as Error) });
  }
}

let answered = Promise.resolve();
onmessage = ({ data }: MessageEvent<Request>) => {
  answered = answered.then(() => answer(data));
};
