import workerSource from "bundled:worker";
import type { Download, Downloaded, LogFile, OpenedLog, Reply, Request } from "../worker/protocol";

/** The page's side of the worker, which holds the log that was last opened. */
export class Decoder {
  private readonly worker = new Worker(
    URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" })),
  );
  private readonly waiting: ((reply: Reply) => void)[] = [];

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
    this.worker.onerror = ({ message = "this browser did not start the decoder" }) => {
      for (const settle of this.waiting.splice(0)) settle({ error: message });
    };
  }

  open(files: LogFile[]): Promise<OpenedLog> {
    return this.ask({ open: files }) as Promise<OpenedLog>;
  }

  download(download: Download): Promise<Downloaded> {
    return this.ask({ download }) as Promise<Downloaded>;
  }

  private async ask(request: Request): Promise<OpenedLog | Downloaded> {
    const reply = await new Promise<Reply>((settle) => {
      this.waiting.push(settle);
      this.worker.postMessage(request);
    });
    if ("error" in reply) throw new Error(reply.error);
    return reply.result;
  }
}
