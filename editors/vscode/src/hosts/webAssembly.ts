// Sessions in the WebAssembly module, each in a worker of its own, so that none holds up the editor or another.

import { platform } from "#platform";
import * as vscode from "vscode";
import type { Thread, ThreadStarter } from "../platform/platform";
import type { FromWorker } from "../worker/messages";
import type { Connection, Host, Listener, Role } from "./connection";
import { filesForLaunch, workspaceFiles } from "./suppliedFiles";

/** Throws if the module is missing, or this VS Code cannot compile it. */
export async function loadWebAssembly(extension: vscode.Uri): Promise<Host> {
  const folder = vscode.Uri.joinPath(extension, "dist");
  const bytes = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, "janus.wasm"));
  const module = await WebAssembly.compile(new Uint8Array(bytes));
  const startThread = await platform.loadWorker(folder);
  return { start: (role, listener) => new WorkerConnection(startThread, module, role, listener) };
}

class WorkerConnection implements Connection {
  private readonly thread: Thread;
  /** A request to the adapter may wait for its files, and later ones must not overtake it. */
  private lastSent = Promise.resolve();
  private launchArguments: unknown;
  private isClosed = false;

  constructor(
    startThread: ThreadStarter,
    module: WebAssembly.Module,
    private readonly role: Role,
    private readonly listener: Listener,
  ) {
    this.thread = startThread({
      onMessage: (message): void => this.receive(message),
      onDeath: (cause): void => this.end(cause),
    });
    this.thread.post({ kind: "start", role, module });
  }

  send(message: object): void {
    if (this.role === "dap") {
      this.lastSent = this.lastSent.then(() => this.sendToAdapter(message));
    } else {
      void this.sendToServer(message);
    }
  }

  close(): void {
    this.isClosed = true;
    this.thread.terminate();
  }

  private async sendToAdapter(message: { command?: string; arguments?: unknown }): Promise<void> {
    if (message.command === "launch") {
      this.launchArguments = message.arguments;
    } else if (message.command === "restart") {
      this.launchArguments = (message.arguments as Restart)?.arguments ?? this.launchArguments;
    }
    if (message.command === "launch" || message.command === "restart") {
      this.thread.post({ kind: "files", files: await filesForLaunch(this.launchArguments) });
    }
    this.thread.post({ kind: "message", text: JSON.stringify(message) });
  }

  /** Edits overtake a search for symbols while it waits for its files. */
  private async sendToServer(message: { method?: string }): Promise<void> {
    if (message.method === "workspace/symbol") {
      this.thread.post({ kind: "files", files: await workspaceFiles() });
    }
    this.thread.post({ kind: "message", text: JSON.stringify(message) });
  }

  private receive(message: FromWorker): void {
    if (message.kind === "ended") {
      this.end(message.cause);
    } else if (!this.isClosed) {
      this.listener.onMessage(JSON.parse(message.text) as object);
    }
  }

  private end(cause: string): void {
    if (!this.isClosed) {
      this.close();
      this.listener.onExit(cause);
    }
  }
}

type Restart = { arguments?: unknown } | undefined;
