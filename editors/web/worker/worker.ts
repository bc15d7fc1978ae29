// A worker holds one session, of the language server or of the debug adapter.

import { type Connection, type Host, Janus } from "../wasm/binding";
import type { FromWorker, ToWorker } from "./messages";

const post = (message: FromWorker): void => self.postMessage(message);

// A timer of no length is put off by 4 ms, and far longer in a hidden tab. A message to oneself is not.
const turns = new MessageChannel();
const dueTasks: (() => void)[] = [];
turns.port1.onmessage = (): void => dueTasks.shift()?.();

function schedule(task: () => void, milliseconds: number): void {
  if (milliseconds > 0) {
    setTimeout(task, milliseconds);
  } else {
    dueTasks.push(task);
    turns.port2.postMessage(null);
  }
}

function hostOf(files: Map<string, string>): Host {
  return {
    now: () => performance.now(),
    schedule,
    locate: (_folder, name) => ({ name, path: name, uri: name, identity: name }),
    read(path): Uint8Array {
      const text = files.get(path);
      if (text === undefined) {
        throw new Error("the playground has no such file");
      }
      return new TextEncoder().encode(text);
    },
    trapped: (reason) => post({ kind: "failed", reason }),
  };
}

const outgoing: string[] = [];

function receive(text: string): void {
  if (outgoing.length === 0) {
    queueMicrotask(() => post({ kind: "messages", texts: outgoing.splice(0) }));
  }
  outgoing.push(text);
}

/** The browser frees a lock when its holder ends, for whatever reason. Only a secure page has locks. */
function holdForLife(lock: string): void {
  if ("locks" in navigator) {
    const held = navigator.locks.request(lock, () => new Promise(() => post({ kind: "holding lock" })));
    // Without the lock, the page still notices that pings go unanswered.
    held.catch(() => undefined);
  }
}

let connection: Connection | undefined;
const earlyMessages: string[] = [];

async function start({ role, module, files, lock }: Extract<ToWorker, { kind: "start" }>): Promise<void> {
  holdForLife(lock);
  const janus = await Janus.load(module, hostOf(files));
  connection = role === "server" ? janus.startServer({ receive }) : janus.startAdapter({ receive });
  for (const text of earlyMessages.splice(0)) {
    connection.send(text);
  }
}

self.onmessage = ({ data: message }: MessageEvent<ToWorker>): void => {
  switch (message.kind) {
    case "start":
      start(message).catch((error: unknown) => post({ kind: "failed", reason: String(error) }));
      break;
    case "message":
      if (connection) {
        connection.send(message.text);
      } else {
        earlyMessages.push(message.text);
      }
      break;
    case "ping":
      post({ kind: "pong" });
      break;
  }
};
