// A board's console, through the official `espruino` package.

import { createRequire } from "node:module";
import { join } from "node:path";
import { DataError, UsageError } from "../errors";

/** The part of that package's global that is used here. */
interface EspruinoTools {
  Config: Record<string, unknown>;
  Core: {
    Serial: {
      devices: { name: string }[];
      startListening(listener: () => void): void;
      open(port: string, opened: (info?: { error?: string }) => void, closed: () => void): void;
      close(): void;
      setSlowWrite(isSlow: boolean): void;
    };
    Utils: { executeExpression(code: string, answered: (json?: string) => void): void };
  };
}

const CONNECT_MILLISECONDS = 30_000;

function loadPackage(): { init(ready: () => void): void } {
  for (const from of [import.meta.url, join(process.cwd(), "index.js")]) {
    try {
      return createRequire(from)("espruino");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  throw new UsageError(
    'talking to a board needs the optional package "espruino": run npm install espruino',
  );
}

/** Text as a literal that holds nothing but base 64, so that it can never be taken for code. */
export const literal = (bytes: Uint8Array | string): string =>
  `atob("${Buffer.from(bytes).toString("base64")}")`;

/** Gives the value of an expression on the board, or throws what the board threw. */
export type Evaluate = <T>(expression: string) => Promise<T>;

function connect(tools: EspruinoTools, port: string, baud: number): Promise<void> {
  const { Serial } = tools.Core;
  const isTcp = port.startsWith("tcp://");
  // Asking what board it is would make the package look that up on the internet.
  Object.assign(tools.Config, {
    ENV_ON_CONNECT: false,
    BAUD_RATE: baud,
    SERIAL_TCPIP: isTcp ? [port] : [],
  });
  const wanted = isTcp ? /socket$/i : /serial|noble|ble/i;
  Serial.devices.splice(
    0,
    Infinity,
    ...Serial.devices.filter(({ name }) => wanted.test(name) && /node|noble/i.test(name)),
  );
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new UsageError(`cannot connect to ${port}`));
    const timer = setTimeout(fail, isTcp ? CONNECT_MILLISECONDS / 6 : CONNECT_MILLISECONDS);
    Serial.startListening(() => {});
    Serial.open(
      port,
      (info) => {
        clearTimeout(timer);
        if (!info || info.error) return fail();
        if (isTcp) Serial.setSlowWrite(false);
        resolve();
      },
      fail,
    );
  });
}

/** The package writes to the console and to globals, so this is for the command line alone. */
export async function withBoard<T>(
  port: string,
  baud: number,
  work: (evaluate: Evaluate) => Promise<T>,
): Promise<T> {
  const library = loadPackage();
  for (const method of ["log", "warn", "error", "info"] as const) console[method] = () => {};
  await new Promise<void>((ready) => library.init(ready));
  const tools = (globalThis as unknown as { Espruino: EspruinoTools }).Espruino;
  await connect(tools, port, baud);
  const evaluate: Evaluate = async (expression) => {
    const guarded = `(function(){try{return {value:${expression}}}catch(e){return {error:""+e}}})()`;
    const json = await new Promise<string | undefined>((answered) =>
      tools.Core.Utils.executeExpression(guarded, answered),
    );
    let answer;
    try {
      answer = JSON.parse(json ?? "");
    } catch {
      throw new DataError(
        `${port}: the board ${json === undefined ? "does not answer" : "gave a garbled answer"}`,
      );
    }
    if (answer.error !== undefined) throw new DataError(`${port}: the board says: ${answer.error}`);
    return answer.value;
  };
  try {
    return await work(evaluate);
  } finally {
    tools.Core.Serial.close();
  }
}
