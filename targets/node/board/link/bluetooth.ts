// Bluetooth LE, through the drivers of the official `espruino` package. Its layer above them is not
// used: that looks for a board for three seconds only, and asks the internet what board it is.

import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../../../host/errors";
import { findPackage, firstLine, type Link, type LinkEvents, loadPackage } from "./link";

interface Advertiser {
  path: string;
  description?: string;
}

/** An entry of the package's `Espruino.Core.Serial.devices`. */
interface Driver {
  name: string;
  maxWriteLength: number;
  /** `isFinal` with no boards means that the driver does not work here. */
  getPorts(found: (boards: Advertiser[] | undefined, isFinal: boolean) => void): void;
  open(
    path: string,
    opened: (connection?: unknown) => void,
    received: (data: ArrayBuffer) => void,
    closed: () => void,
  ): void;
  write(text: string, written: () => void): void;
  close(): void;
}

/** An adapter takes seconds to start, and a board that saves power advertises seldom. */
const SEARCH_MILLISECONDS = 60_000;
const POLL_MILLISECONDS = 500;
const CONNECT_MILLISECONDS = 30_000;
/** A driver is given up after this many polls in a row have failed. */
const MOST_FAILED_POLLS = 4;

/** Linux names a board by its address, Windows by the same without colons, and macOS by a UUID. */
const addressDigits = (address: string): string => address.replace(/[:-]/g, "").toLowerCase();
export const isBluetoothAddress = (port: string): boolean =>
  /^([\da-f]{12}|[\da-f]{32})$/.test(addressDigits(port));

const { log } = console;

/** Lets `print` use `console.log`, which the drivers are kept from. */
export function withConsole(print: () => void): void {
  const silenced = console.log;
  console.log = log;
  print();
  console.log = silenced;
}

/**
 * The drivers write to the console, and throw from their callbacks where no one can catch it. So
 * this takes both over for the rest of the process, and is for the command line alone.
 */
async function loadDrivers(onFault: (error: unknown) => void): Promise<Driver[]> {
  const path = findPackage("espruino");
  if (!path) {
    throw new UsageError(
      'Bluetooth needs the optional package "espruino": run npm install espruino',
    );
  }
  for (const method of ["log", "warn", "error", "info"] as const) console[method] = () => {};
  process.setUncaughtExceptionCaptureCallback(onFault);
  await new Promise<void>((ready) =>
    loadPackage<{ init(ready: () => void): void }>(path).init(ready),
  );
  const { Espruino } = globalThis as { Espruino?: { Core: { Serial: { devices: Driver[] } } } };
  return Espruino!.Core.Serial.devices.filter(({ name }) => /^(noble|node-ble)/i.test(name));
}

/** Asks each driver again and again, until one of them has seen the board. */
async function search(
  drivers: Driver[],
  address: string,
  lastFault: () => string | undefined,
): Promise<{ driver: Driver; path: string }> {
  const seen = new Map<string, Advertiser & { driver: Driver }>();
  const polls = drivers.map((driver) => ({ driver, isPending: false, failures: 0 }));
  for (let waited = 0; waited < SEARCH_MILLISECONDS; waited += POLL_MILLISECONDS) {
    for (const poll of polls) {
      // A driver that has thrown never calls back.
      if (poll.isPending) poll.failures += lastFault() ? 1 : 0;
      else {
        poll.isPending = true;
        poll.driver.getPorts((boards = [], isFinal) => {
          poll.isPending = false;
          poll.failures = isFinal && boards.length === 0 ? poll.failures + 1 : 0;
          for (const board of boards)
            seen.set(addressDigits(board.path), { ...board, driver: poll.driver });
        });
      }
    }
    await sleep(POLL_MILLISECONDS);
    const found = seen.get(addressDigits(address));
    if (found) return found;
    if (polls.every(({ failures }) => failures >= MOST_FAILED_POLLS))
      throw new Error(`no Bluetooth adapter can be used${lastFault() ? ` (${lastFault()})` : ""}`);
  }
  const others = [...seen.values()].map(({ path, description }) => `${path} (${description})`);
  throw new Error(
    `it was not seen in ${SEARCH_MILLISECONDS / 1000} seconds; is it in range, and not connected to something else?` +
      (others.length > 0 ? ` Seen: ${others.join(", ")}` : ""),
  );
}

function connect(driver: Driver, path: string, events: LinkEvents): Promise<Link> {
  return new Promise((resolve, reject) => {
    const fail = (): void => reject(new Error("it was seen, but does not take the connection"));
    setTimeout(fail, CONNECT_MILLISECONDS).unref();
    const link: Link = {
      writeLength: driver.maxWriteLength,
      write: (text) => new Promise((sent) => driver.write(text, () => sent())),
      close: () => driver.close(),
    };
    driver.open(
      path,
      (connection) => (connection ? resolve(link) : fail()),
      (data) => events.onText(Buffer.from(data).toString("latin1")),
      () => {
        fail();
        events.onLoss();
      },
    );
  });
}

export async function openBluetooth(address: string, events: LinkEvents): Promise<Link> {
  let fault: string | undefined;
  const drivers = await loadDrivers((error) => (fault = firstLine(error)));
  try {
    const { driver, path } = await search(drivers, address, () => fault);
    return await connect(driver, path, events);
  } catch (error) {
    throw new UsageError(`cannot connect to ${address}: ${firstLine(error)}`);
  }
}
