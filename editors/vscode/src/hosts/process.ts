// A session in a process of the native binary.

import { spawn } from "node:child_process";
import { type Message, StreamMessageReader, StreamMessageWriter } from "vscode-languageclient/node";
import type { Connection, Listener, Role } from "./connection";

/** Enough of what a dying process wrote to say why it died. */
const KEPT_ERROR_CHARACTERS = 2000;
/** The reader hands messages on a little after they have come. */
const LAST_MESSAGES_MS = 100;

export function startProcess(
  binary: string,
  folder: string | undefined,
  role: Role,
  listener: Listener,
): Connection {
  const child = spawn(binary, [role], { cwd: folder, windowsHide: true });
  // Both protocols frame their messages alike, so the language client's streams serve both.
  const reader = new StreamMessageReader(child.stdout);
  const writer = new StreamMessageWriter(child.stdin);
  let isOpen = true;
  let errors = "";
  const reportExit = (cause: string): void => {
    if (isOpen) {
      isOpen = false;
      listener.onExit(errors.trim() === "" ? cause : `${cause}: ${errors.trim()}`);
    }
  };
  reader.listen((message) => {
    if (isOpen) {
      listener.onMessage(message);
    }
  });
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    errors = (errors + text).slice(-KEPT_ERROR_CHARACTERS);
    listener.onLog?.(text);
  });
  child.on("error", (error) => reportExit(error.message));
  child.on("close", (status, signal) => {
    setTimeout(() => reportExit(signal ?? `exit status ${String(status)}`), LAST_MESSAGES_MS);
  });
  return {
    send(message): void {
      // Writing fails only when the process has gone, which `close` reports.
      writer.write(message as Message).catch((): void => undefined);
    },
    close(): void {
      isOpen = false;
      reader.dispose();
      child.kill();
    },
  };
}
