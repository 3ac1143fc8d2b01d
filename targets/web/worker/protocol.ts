// What the viewer and its worker say to each other. Requests are answered in order.

import type { LogData } from "../../host/log/unpack/log-data";
import type { TextFormat } from "../../host/log/unpack/log-text";
import type { Statistics } from "./statistics";
import type { Timeline } from "./timeline";

export interface LogFile {
  name: string;
  /** A string is base64. */
  content: Blob | Uint8Array | string;
}

export interface OpenedLog {
  data: LogData;
  timeline: Timeline;
  /** One for each of `data.names`. */
  statistics: Statistics[];
}

export interface Download {
  format: TextFormat;
  /** The first row and the one after the last, counted from 0. All rows by default. */
  rows?: [number, number];
}

export interface Downloaded {
  text: Blob;
  notices: string[];
}

export type Request = { open: LogFile[] } | { download: Download };
export type Reply = { result: OpenedLog | Downloaded } | { error: string };
