// A serial port, through `serialport`. The `espruino` package brings that along, but opens only the
// ports that it lists itself, and starts its Bluetooth drivers to make the list.

import { UsageError } from "../../../host/errors";
import { findPackage, firstLine, type Link, type LinkEvents, loadPackage } from "./link";

/** The part of the package's `SerialPort` that is used here. */
interface SerialPort {
  isOpen: boolean;
  on(event: string, listener: (bytes: Buffer) => void): SerialPort;
  open(done: (error: Error | null) => void): void;
  write(bytes: Buffer): void;
  drain(done: () => void): void;
  close(done: () => void): void;
}

type SerialPortClass = new (options: object) => SerialPort;

/** After an XOFF, a board's input buffer still has room for this much. */
const WRITE_LENGTH = 64;

function loadSerialPort(): SerialPortClass {
  const espruino = findPackage("espruino");
  const path = findPackage("serialport", ...(espruino ? [espruino] : []));
  if (!path) {
    throw new UsageError(
      'a serial port needs the optional package "serialport": run npm install serialport',
    );
  }
  try {
    return loadPackage<{ SerialPort: SerialPortClass }>(path).SerialPort;
  } catch (error) {
    throw new UsageError(`the package "serialport" does not load: ${firstLine(error)}`);
  }
}

function explain(error: Error): string {
  const cause = firstLine(error).replace(/, cannot open .*/, "");
  if (/cannot lock|busy|access denied/i.test(cause)) return "another program is using it";
  if (/permission denied/i.test(cause)) return "permission denied; on Linux, join its group";
  return cause;
}

export function openSerial(path: string, baudRate: number, events: LinkEvents): Promise<Link> {
  const port = new (loadSerialPort())({ path, baudRate, autoOpen: false });
  port
    .on("data", (bytes) => events.onText(bytes.toString("latin1")))
    .on("error", events.onLoss)
    .on("close", events.onLoss);
  return new Promise((resolve, reject) =>
    port.open((error) => {
      if (error) return reject(new UsageError(`cannot connect to ${path}: ${explain(error)}`));
      resolve({
        writeLength: WRITE_LENGTH,
        write(text) {
          port.write(Buffer.from(text, "latin1"));
          return new Promise((sent) => port.drain(() => sent()));
        },
        close: () => port.close(() => {}),
      });
    }),
  );
}
