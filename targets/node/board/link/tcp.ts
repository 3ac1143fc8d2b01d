import { connect } from "node:net";
import { getSystemErrorMap } from "node:util";
import { UsageError } from "../../../host/errors";
import type { Link, LinkEvents } from "./link";

/** Espruino serves its console on the Telnet port. */
const DEFAULT_PORT = 23;
const CONNECT_MILLISECONDS = 10_000;

export function openTcp(address: string, events: LinkEvents): Promise<Link> {
  const [, host, digits] = /^tcp:\/\/(\[.+\]|[^:/]*)(?::(\d+))?\/?$/.exec(address) ?? [];
  const port = Number(digits ?? DEFAULT_PORT);
  if (!(host || digits) || port < 1 || port > 0xffff)
    throw new UsageError(`cannot connect to ${address}: it must be like tcp://192.168.1.20:23`);
  return new Promise((resolve, reject) => {
    const socket = connect({
      host: host.replace(/^\[|\]$/g, "") || "localhost",
      port,
      noDelay: true,
      timeout: CONNECT_MILLISECONDS,
    });
    const fail = (cause: string): void => {
      socket.destroy();
      reject(new UsageError(`cannot connect to ${address}: ${cause}`));
    };
    socket
      .setEncoding("latin1")
      .on("timeout", () => fail("nothing answers there"))
      .on("error", ({ errno, code, message }: NodeJS.ErrnoException) =>
        fail(getSystemErrorMap().get(errno ?? 0)?.[1] ?? (message || code!)),
      )
      .on("data", events.onText)
      .on("close", events.onLoss)
      .on("connect", () => {
        socket.setTimeout(0);
        resolve({
          writeLength: Infinity,
          write: (text) => new Promise((sent) => socket.write(text, "latin1", () => sent())),
          close: () => socket.destroy(),
        });
      });
  });
}
