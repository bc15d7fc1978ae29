// The one place that knows how the language server and the debug adapter are started: as the `janus` binary.

import { spawn } from "node:child_process";
import type * as vscode from "vscode";
import { type ServerOptions, StreamMessageReader, StreamMessageWriter } from "vscode-languageclient/node";
import { findBinary } from "./binary";
import type { AdapterMessage } from "./debug/protocol";

/** Enough of what a dying adapter wrote to say why it died. */
const KEPT_ERROR_CHARACTERS = 2000;

export interface AdapterListener {
  onMessage(message: AdapterMessage): void;
  /** Not called once the connection has been closed. */
  onExit(reason: string): void;
}

export interface AdapterConnection {
  send(message: AdapterMessage): void;
  close(): void;
}

export interface Host {
  readonly server: ServerOptions;
  startAdapter(listener: AdapterListener): AdapterConnection;
}

/** Tells the user, and gives nothing, if there is nothing to run them with. */
export async function findHost(extension: vscode.Uri): Promise<Host | undefined> {
  const binary = await findBinary(extension);
  if (binary === undefined) {
    return undefined;
  }
  return {
    server: { command: binary, args: ["lsp"] },
    startAdapter: (listener) => startAdapterProcess(binary, listener),
  };
}

function startAdapterProcess(binary: string, listener: AdapterListener): AdapterConnection {
  const child = spawn(binary, ["dap"], { windowsHide: true });
  // Both protocols frame their messages alike, so the language client's streams serve here too.
  const reader = new StreamMessageReader(child.stdout);
  const writer = new StreamMessageWriter(child.stdin);
  let isOpen = true;
  let errors = "";
  const reportExit = (reason: string): void => {
    if (isOpen) {
      isOpen = false;
      listener.onExit(`${reason} ${errors}`.trim());
    }
  };
  reader.listen((message) => listener.onMessage(message as unknown as AdapterMessage));
  child.stderr.on("data", (text: Buffer) => {
    errors = (errors + text.toString()).slice(-KEPT_ERROR_CHARACTERS);
  });
  child.on("error", (error) => reportExit(`The debugger could not start: ${error.message}.`));
  child.on("close", (status, signal) => reportExit(`The debugger has ended (${signal ?? String(status)}).`));
  return {
    send(message): void {
      // Writing fails only when the process has gone, which `close` reports.
      writer.write(message as never).catch((): void => undefined);
    },
    close(): void {
      isOpen = false;
      reader.dispose();
      child.kill();
    },
  };
}
