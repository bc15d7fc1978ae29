// The script of a worker thread of Node.

import { parentPort } from "node:worker_threads";
import { disk } from "./disk";
import type { ToWorker } from "./messages";
import { Session } from "./session";

const session = new Session({
  post: (message): void => parentPort?.postMessage(message),
  defer: setImmediate,
  disk,
});
parentPort?.on("message", (message: ToWorker) => session.receive(message));
