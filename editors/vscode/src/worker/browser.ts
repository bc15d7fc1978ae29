// The script of a web worker.

import type { ToWorker } from "./messages";
import { Session } from "./session";

// A browser has no `setImmediate`, but a message to oneself does the same.
const turns = new MessageChannel();
const deferred: (() => void)[] = [];
turns.port1.onmessage = (): void => deferred.shift()?.();

const session = new Session({
  post: (message): void => postMessage(message),
  defer(task): void {
    deferred.push(task);
    turns.port2.postMessage(null);
  },
  disk: undefined,
});
addEventListener("message", ({ data }: MessageEvent<ToWorker>) => session.receive(data));
