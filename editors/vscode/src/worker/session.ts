// The one session that a worker holds, of the language server or of the debug adapter.

import { type Connection, Janus } from "../../../web/wasm/binding";
import { messageOf } from "../errors";
import type { Role } from "../hosts/connection";
import { type Disk, Files } from "./files";
import type { FromWorker, ToWorker } from "./messages";

export interface Surroundings {
  post(message: FromWorker): void;
  /** Runs `task` as soon as waiting messages have been taken. A timer would idle for milliseconds. */
  defer(task: () => void): void;
  disk: Disk | undefined;
}

export class Session {
  private readonly files: Files;
  private connection: Connection | undefined;
  /** What came while the module was loading. */
  private readonly early: ToWorker[] = [];

  constructor(private readonly surroundings: Surroundings) {
    this.files = new Files(surroundings.disk);
  }

  receive(message: ToWorker): void {
    if (message.kind === "start") {
      this.start(message.role, message.module).catch((error: unknown) => this.end(messageOf(error)));
    } else if (!this.connection) {
      this.early.push(message);
    } else if (message.kind === "files") {
      this.files.supplied = message.files;
    } else {
      this.connection.send(message.text);
    }
  }

  private async start(role: Role, module: WebAssembly.Module): Promise<void> {
    const janus = await Janus.load(module, {
      now: () => performance.now(),
      schedule: (task, milliseconds): void => {
        if (milliseconds > 0) {
          setTimeout(task, milliseconds);
        } else {
          this.surroundings.defer(task);
        }
      },
      locate: (folder, name) => this.files.locate(folder, name),
      read: (path, limit) => this.files.read(path, limit),
      closedFiles: (folders, open) => this.files.closedFiles(folders, open),
      trapped: (reason) => this.end(reason),
    });
    const client = {
      receive: (text: string): void => this.surroundings.post({ kind: "message", text }),
      ended: (): void => this.end("its session is over"),
    };
    this.connection = role === "lsp" ? janus.startServer(client) : janus.startAdapter(client);
    for (const message of this.early.splice(0)) {
      this.receive(message);
    }
  }

  private end(cause: string): void {
    this.surroundings.post({ kind: "ended", cause });
  }
}
