// One worker with one session in it, watched so that its death is noticed.

import type { FromWorker, Role, ToWorker } from "../worker/messages";

const PING_MILLISECONDS = 1000;
/** Counted, not timed, so that a laptop's sleep is not taken for silence. */
const MOST_UNANSWERED_PINGS = 60;

/** The worker comes with the page, so a new one can start when the network has gone. */
const workerAddress = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

export interface Listener {
  receive(text: string): void;
  /** The channel is closed by then. */
  died(reason: string): void;
}

export class Channel {
  private readonly worker: Worker;
  private readonly lock = `janus-worker-${Math.random()}`;
  private readonly pinger = setInterval(() => this.ping(), PING_MILLISECONDS);
  private unansweredPings = 0;
  private isClosed = false;

  constructor(
    role: Role,
    module: WebAssembly.Module,
    files: Map<string, string>,
    private readonly listener: Listener,
  ) {
    this.worker = new Worker(workerAddress, { name: role });
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => this.handle(data);
    this.worker.onerror = (event): void => {
      event.preventDefault();
      this.die(event.message || "its worker could not start");
    };
    this.post({ kind: "start", role, module, files, lock: this.lock });
  }

  send(text: string): void {
    this.post({ kind: "message", text });
  }

  /** Ends the worker whatever it is doing, which also gives its memory back. */
  close(): void {
    this.isClosed = true;
    clearInterval(this.pinger);
    this.worker.terminate();
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private handle(message: FromWorker): void {
    this.unansweredPings = 0;
    switch (message.kind) {
      case "messages":
        for (const text of message.texts) {
          if (!this.isClosed) {
            this.listener.receive(text);
          }
        }
        break;
      case "holding lock":
        void navigator.locks.request(this.lock, () => this.die("its worker was ended"));
        break;
      case "failed":
        this.die(message.reason);
        break;
      case "pong":
        break;
    }
  }

  private ping(): void {
    if (++this.unansweredPings > MOST_UNANSWERED_PINGS) {
      this.die("it gave no answer for a minute");
    } else {
      this.post({ kind: "ping" });
    }
  }

  private die(reason: string): void {
    if (!this.isClosed) {
      this.close();
      this.listener.died(reason);
    }
  }
}
