import { isBluetoothAddress, openBluetooth } from "./bluetooth";
import { BoardConsole, type Evaluate } from "./console";
import type { Link, LinkEvents } from "./link";
import { openSerial } from "./serial";
import { openTcp } from "./tcp";

/** Starts only the driver that the port's name asks for. */
function openLink(port: string, baud: number, events: LinkEvents): Promise<Link> {
  if (port.startsWith("tcp://")) return openTcp(port, events);
  return isBluetoothAddress(port) ? openBluetooth(port, events) : openSerial(port, baud, events);
}

export async function withBoard<T>(
  port: string,
  baud: number,
  work: (evaluate: Evaluate) => Promise<T>,
): Promise<T> {
  const board = new BoardConsole(port);
  const link = await openLink(port, baud, board);
  board.attach(link);
  try {
    return await work(board.evaluate);
  } finally {
    link.close();
  }
}
