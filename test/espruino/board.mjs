// The real interpreter as a board: its terminal on a loopback port, its flash in a folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { CLI } from "../support/environment.mjs";

/** Calls `work(port)` while the interpreter runs, then cuts its power. */
export async function withRunningBoard(folder, work) {
  const board = spawn(process.env.ESPRUINO, [], { cwd: folder });
  let client;
  board.stdout.on("data", (bytes) => client?.write(bytes));
  const server = createServer((socket) => {
    client = socket
      .setNoDelay()
      .on("error", () => {})
      .on("end", () => (client = undefined));
    socket.on("data", (bytes) => board.stdin.write(bytes));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  try {
    return await work(`tcp://127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
    board.kill("SIGKILL");
    await once(board, "exit");
  }
}

/** Like `runCli`, but leaves this process free to serve the board. */
export async function runCliBeside(args, cwd) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd });
  const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const [[status], stdout, stderr] = await Promise.all([
    once(child, "exit"),
    textOf(child.stdout),
    textOf(child.stderr),
  ]);
  return { status, stdout, stderr };
}
