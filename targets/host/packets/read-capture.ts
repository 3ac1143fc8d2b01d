// Finds the packets in a capture: lines of hex or base64, or a LoRaWAN server's JSON.

import { UsageError } from "../errors";

/** `place` says where in the capture it stands, such as "line 7". */
export type Captured = { place: string; bytes: Uint8Array } | { place: string; fault: string };

/** Which uplinks of a server's JSON to take. Each is needed only if the capture has several. */
export interface UplinkChoice {
  /** The device's ID, name or EUI. */
  device?: string;
  port?: number;
}

interface Line {
  place: string;
  text: string;
}

const HEX = /^(?:[\da-f]{2})+$/i;
const BASE64 = /^[\w+/-]{2,}={0,2}$/;
const JSON_FIELD = /"\w{1,40}" ?:/;
/** From this length on, base64 is made of hex digits alone less than once in 300,000 lines. */
const SURELY_HEX = 12;

function fromHex(text: string): Uint8Array | undefined {
  const groups = text.replace(/^\(0x\)/i, "").split(/[\s,:;-]+/);
  const digits = groups.filter(Boolean).map((group) => group.replace(/^0x/i, ""));
  if (digits.length === 0 || !digits.every((group) => HEX.test(group))) return undefined;
  return Uint8Array.from(digits.join("").match(/../g)!, (pair) => parseInt(pair, 16));
}

function fromBase64(text: string): Uint8Array | undefined {
  if (!BASE64.test(text)) return undefined;
  try {
    const standard = text.replaceAll("-", "+").replaceAll("_", "/");
    return Uint8Array.from(atob(standard), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

/** A word, or hex with a slip in it, is valid base64 too, but has letters of one case only. */
function looksLikeBase64(text: string): boolean {
  return (
    /[+/=]/.test(text) || (/[a-z]/.test(text.replaceAll("0x", "")) && /[A-Z]/.test(text.slice(1)))
  );
}

function readEncodedLines(lines: Line[]): Captured[] {
  const texts = lines.map(({ text }) => text.trim().replace(/^"(.*)"$/, "$1"));
  const asHex = texts.map(fromHex);
  const base64Lines = texts.filter((text, at) => !asHex[at] && looksLikeBase64(text)).length;
  const isBase64 = base64Lines > asHex.filter(Boolean).length;
  return lines.map(({ place }, at) => {
    const text = texts[at];
    const asBase64 = (isBase64 || looksLikeBase64(text)) && fromBase64(text);
    const prefersBase64 = isBase64 && text.length < SURELY_HEX;
    const bytes = prefersBase64 ? asBase64 || asHex[at] : asHex[at] || asBase64;
    return bytes ? { place, bytes } : { place, fault: "it is neither hex nor base64" };
  });
}

/** The fields that we read of The Things Stack's messages, and of ChirpStack's. */
interface Message {
  /** The Storage Integration wraps a message in this, and the console's events in `data`. */
  result?: Message;
  name?: unknown;
  data?: Message | string;
  end_device_ids?: { device_id?: string; dev_eui?: string };
  received_at?: string;
  uplink_message?: Message;
  frm_payload?: string;
  f_port?: number;
  deviceInfo?: { deviceName?: string; devEui?: string };
  time?: string;
  fPort?: number;
}

interface Uplink {
  place: string;
  payload: unknown;
  deviceNames: (string | undefined)[];
  port: number | undefined;
  receivedAt: number;
}

function uplinkIn(message: Message | null, place: string): Uplink | undefined {
  const { result, name, data, deviceInfo } = message ?? {};
  const uplink = message?.frm_payload ? message : message?.uplink_message;
  if (result) return uplinkIn(result, place);
  // Of the console's events, only the Application Server's hold the payload decrypted.
  if (typeof data === "object") {
    return /^(?!as\.up\.)\w+\./.test(String(name)) ? undefined : uplinkIn(data, place);
  }
  const payload = uplink ? uplink.frm_payload : deviceInfo && data;
  const port = uplink ? uplink.f_port : message?.fPort;
  // Port 0 is the network's own.
  if (!message || !payload || port === 0) return undefined;
  const ids = message.end_device_ids;
  return {
    place,
    payload,
    deviceNames: [ids?.device_id ?? deviceInfo?.deviceName, ids?.dev_eui ?? deviceInfo?.devEui],
    port,
    receivedAt: Date.parse(message.received_at ?? uplink?.received_at ?? message.time ?? ""),
  };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One JSON value, or one that starts on each line that is not indented, perhaps after a topic. */
function jsonValues(lines: Line[]): { place: string; value: unknown }[] {
  const whole = parsed(lines.map(({ text }) => text).join("\n"));
  if (whole !== undefined) return [{ place: lines[0].place, value: whole }];
  const records: Line[] = [];
  for (const { place, text } of lines) {
    if (
      records.length > 0 &&
      /^[\s}\]]/.test(text) &&
      !parsed(text.trim().match(/^\{.+/)?.[0] ?? "")
    ) {
      records.at(-1)!.text += text;
    } else records.push({ place, text: text.replace(/^[^[{]*/, "") });
  }
  return records.map(({ place, text }) => ({ place, value: parsed(text) }));
}

function chosen(uplinks: Uplink[], { device, port }: UplinkChoice): Uplink[] {
  const narrow = (
    from: Uplink[],
    flag: "device" | "port",
    labelOf: (uplink: Uplink) => unknown,
    isWanted: ((uplink: Uplink) => boolean) | undefined,
  ): Uplink[] => {
    const labels = [...new Set(from.map(labelOf))].filter((label) => label !== undefined);
    const kept = isWanted ? from.filter(isWanted) : from;
    if (isWanted ? kept.length > 0 || from.length === 0 : labels.length <= 1) return kept;
    throw new UsageError(`choose a --${flag} among those in the capture: ${labels.join(", ")}`);
  };
  const isNamed = (name: unknown): boolean => String(name).toLowerCase() === device?.toLowerCase();
  const ofDevice = narrow(
    uplinks,
    "device",
    ({ deviceNames }) => deviceNames[0] ?? deviceNames[1],
    device === undefined ? undefined : ({ deviceNames }) => deviceNames.some(isNamed),
  );
  return narrow(
    ofDevice,
    "port",
    (uplink) => uplink.port,
    port === undefined ? undefined : (uplink) => uplink.port === port,
  );
}

function readJson(lines: Line[], choice: UplinkChoice): Captured[] {
  const faults: Captured[] = [];
  const found = jsonValues(lines).flatMap(({ place, value }) => {
    if (value === undefined) faults.push({ place, fault: "it is not valid JSON" });
    const list = Array.isArray(value) ? value : (value as Message)?.result;
    if (!Array.isArray(list)) return uplinkIn(value as Message, place) ?? [];
    return list.flatMap((message, index) => uplinkIn(message, `message ${index + 1}`) ?? []);
  });
  const uplinks = chosen(found, choice);
  // The console lists the newest first.
  if (uplinks.every(({ receivedAt }) => !Number.isNaN(receivedAt))) {
    uplinks.sort((a, b) => a.receivedAt - b.receivedAt);
  }
  const packets = uplinks.map(({ place, payload }): Captured => {
    const bytes = typeof payload === "string" && fromBase64(payload);
    return bytes ? { place, bytes } : { place, fault: "its payload is not base64" };
  });
  return [...faults, ...packets];
}

/** The packets in the order of their arrival. Empty lines, and those that start with #, are passed over. */
export function readCapture(capture: string, choice: UplinkChoice = {}): Captured[] {
  const lines = capture
    .replace(/^\ufeff/, "")
    .split(/\r\n?|\n/)
    .map((text, index) => ({ place: `line ${index + 1}`, text }))
    .filter(({ text }) => !/^\s*(#|$)/.test(text));
  if (lines.some(({ text }) => JSON_FIELD.test(text))) return readJson(lines, choice);
  if (choice.device !== undefined || choice.port !== undefined) {
    throw new UsageError(
      "--device and --port choose among a server's JSON, which this capture is not",
    );
  }
  return readEncodedLines(lines);
}
