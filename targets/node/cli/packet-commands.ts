import { readFileSync } from "node:fs";
import { type Command as Program, InvalidArgumentError } from "commander";
import type { SensorPacketOptions } from "../../../src/sensor/packet/shape/packet-shape";
import { DataError, UsageError } from "../../host/errors";
import { checkedShape } from "../../host/packets/decode-packet";
import { formatterScript } from "../../host/packets/formatter-script";
import { packetTable, type PacketTextOptions } from "../../host/packets/packet-table";
import { type Captured, readCapture, type UplinkChoice } from "../../host/packets/read-capture";
import { decodeText } from "../../host/table/decode-text";
import { displayName, naming, readChunks, refuseToReplace, writeChunks } from "./common/files";
import { say, sayDamaged } from "./common/messages";
import { addOutputOptions, type OutputOptions } from "./common/output-options";

/** This file is built into dist/FORMAT/targets/node/cli. */
const DECODERS = new URL("../../../../formatter/", import.meta.url);

export interface CaptureOptions extends OutputOptions, PacketTextOptions, UplinkChoice {
  packets?: string;
}

/** Windows saves a redirected output as UTF-16. */
function textOf(path: string): string {
  try {
    return [...decodeText(readChunks(path), undefined, () => {})].join("");
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new DataError("it is not text: a capture is lines of hex or base64, or a server's JSON");
  }
}

/** Calls `use` with the options in a JSON file, and names that file if they are wrong. */
function withOptionsFile<T>(path: string, use: (options: SensorPacketOptions) => T): T {
  const chunks = [...readChunks(path)];
  try {
    const options = JSON.parse([...decodeText(chunks, undefined, () => {})].join(""));
    if (typeof options !== "object" || Array.isArray(options)) throw new SyntaxError("no object");
    checkedShape(options);
    return use(options);
  } catch (error) {
    const { message } = error as Error;
    const example = '{"names": ["celsius"], "compact": true}';
    const cause =
      error instanceof UsageError
        ? message
        : `give the encoder's options as JSON, such as ${example} (${message})`;
    throw new UsageError(`${displayName(path)}: ${cause}`);
  }
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 255) return Number(text);
  throw new InvalidArgumentError("It must be a whole number up to 255.");
}

/** The flags that `unpack` has for captures. */
export function addCaptureOptions(command: Program): Program {
  return command
    .option("--packets <options.json>", "read radio packets, sent with the options in this file")
    .option("--row-numbers", "with --packets: add a column with the sender's row numbers")
    .option("--device <id>", "with --packets: the device to take from a LoRaWAN server's JSON")
    .option("--port <number>", "with --packets: the FPort to take from it", parsePort)
    .hook("preAction", () => {
      const { packets, rowNumbers, device, port } = command.opts<CaptureOptions>();
      if (packets === undefined && (rowNumbers ?? device ?? port) !== undefined) {
        throw new UsageError("--row-numbers, --device and --port need --packets");
      }
    });
}

/** Several captures are taken as one, in the order given. */
export async function unpackCaptures(
  paths: string[],
  optionsPath: string,
  flags: CaptureOptions,
): Promise<void> {
  if ([optionsPath, ...paths].filter((path) => path === "-").length > 1) {
    throw new UsageError("standard input can be read only once");
  }
  const options = withOptionsFile(optionsPath, (checked) => checked);
  const isSeveral = paths.length > 1;
  const captures: Captured[][] = [];
  for (const path of paths) {
    const capture = await naming(path, () => readCapture(textOf(path), flags));
    if (isSeveral) for (const entry of capture) entry.place += ` of ${displayName(path)}`;
    captures.push(capture);
  }
  const name = displayName(paths[0]) + (isSeveral ? ` and ${paths.length - 1} more` : "");
  await naming(name, async () => {
    const onNotice = (message: string): void => say(`${name}: ${message}`);
    const { text, losses } = packetTable(captures.flat(), options, { ...flags, onNotice });
    await writeChunks(flags.output, text, flags.force);
    for (const message of losses) sayDamaged(`${name}: ${message}`);
  });
}

async function writeFormatter(path: string, { output, force }: OutputOptions): Promise<void> {
  if (/\.(?![cm]?js$|txt$)[a-z]\w*$/i.test(output)) {
    throw new UsageError(`${output}: a formatter is JavaScript, so end its name in .js`);
  }
  refuseToReplace(output, force);
  const decoderText = (form: string): string =>
    readFileSync(new URL(`${form}.js`, DECODERS), "utf8");
  const script = withOptionsFile(path, (options) => formatterScript(options, decoderText));
  await writeChunks(output, [new TextEncoder().encode(script)], force);
}

export function addFormatterCommand(program: Program): void {
  addOutputOptions(program.command("formatter"))
    .description("write a payload decoder for The Things Stack and ChirpStack")
    .argument("<options.json>", "the packet encoder's options, or - for standard input")
    .action(writeFormatter);
}
