// A board's console, through the official `espruino` package.

import { createRequire } from "node:module";
import { join } from "node:path";
import { DataError, UsageError } from "../../host/errors";

/** The part of that package's global that is used here. */
interface EspruinoTools {
  Config: Record<string, unknown>;
  Core: {
    Serial: {
      devices: { name: string }[];
      startListening(listener: (data: ArrayBuffer) => void): void;
      write(text: string, showStatus: boolean): void;
      open(port: string, opened: (info?: { error?: string }) => void, closed: () => void): void;
      close(): void;
      setSlowWrite(isSlow: boolean): void;
    };
  };
}

const CONNECT_MILLISECONDS = 30_000;
/** Long enough for a board to compact its Storage. */
const ANSWER_MILLISECONDS = 60_000;
/** These control characters clear what was half typed, and turn the line's echo off. */
const START_OF_COMMAND = "\x15\x10";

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

function connect(
  tools: EspruinoTools,
  port: string,
  baud: number,
  lost: () => void,
): Promise<void> {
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
      () => {
        fail();
        lost();
      },
    );
  });
}

/**
 * The package's own `executeExpression` sends Ctrl-C to a busy board, which could stop a logger in
 * the middle of a row. This waits for its turn instead.
 */
function createEvaluate(tools: EspruinoTools, port: string, lost: Promise<void>): Evaluate {
  const { Serial } = tools.Core;
  let questions = 0;
  return async (expression) => {
    // The program's own output, or the answer to an earlier question, may come first.
    const tag = `bitwring${process.pid}.${++questions}`;
    const pattern = new RegExp(`${tag}:(.*)\\r?\\n`);
    const guarded = `(function(){try{return {value:${expression}}}catch(e){return {error:""+e}}})()`;
    let timer: NodeJS.Timeout | undefined;
    const json = await new Promise<string>((resolve, reject) => {
      const fail = (cause: string): void => reject(new DataError(`${port}: ${cause}`));
      timer = setTimeout(fail, ANSWER_MILLISECONDS, "the board does not answer");
      void lost.then(() => fail("the connection was lost"));
      let received = "";
      Serial.startListening((data) => {
        received += Buffer.from(data).toString("latin1");
        const answer = pattern.exec(received);
        if (answer) resolve(answer[1]);
      });
      Serial.write(`${START_OF_COMMAND}print("${tag}"+":"+JSON.stringify(${guarded}))\n`, false);
    }).finally(() => clearTimeout(timer));
    let answer;
    try {
      answer = JSON.parse(json);
    } catch {
      throw new DataError(`${port}: the board gave a garbled answer`);
    }
    if (answer.error !== undefined) throw new DataError(`${port}: the board says: ${answer.error}`);
    return answer.value;
  };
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
  let onLoss = (): void => {};
  const lost = new Promise<void>((resolve) => (onLoss = resolve));
  await connect(tools, port, baud, onLoss);
  try {
    return await work(createEvaluate(tools, port, lost));
  } finally {
    tools.Core.Serial.close();
  }
}
