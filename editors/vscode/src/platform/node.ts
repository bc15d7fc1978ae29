// The extension host of the desktop and of a remote machine.

import { homedir } from "node:os";
import * as path from "node:path";
import { Worker } from "node:worker_threads";
import * as vscode from "vscode";
import { resolvePaths } from "../debug/paths";
import { messageOf } from "../errors";
import { findBinary } from "../hosts/binary";
import { isVirtual, resolveUris } from "../uris";
import type { FromWorker } from "../worker/messages";
import type { Platform, Thread, ThreadStarter } from "./platform";

/** The module's calls use the thread's stack, and walking a deeply nested program takes many. */
const STACK_MEGABYTES = 64;

export const platform: Platform = {
  findBinary,
  loadWorker: (folder) => Promise.resolve(starterOf(vscode.Uri.joinPath(folder, "worker-node.js").fsPath)),
  isOnDisk: (folder, name) => !isVirtual(folder, name),
  resolveLaunch(given) {
    const isElsewhere = isVirtual(given.cwd ?? given.workspaceFolder, given.program);
    return isElsewhere ? resolveUris(given) : resolvePaths(given, path);
  },
  homeFolder: () => vscode.Uri.file(homedir()),
  // It has a scheme of VS Code's own, which the binary could not read.
  storageFolder: (context) => vscode.Uri.file(context.globalStorageUri.fsPath),
};

function starterOf(script: string): ThreadStarter {
  return (listener): Thread => {
    const worker = new Worker(script, { resourceLimits: { stackSizeMb: STACK_MEGABYTES } });
    worker.on("message", (message: FromWorker) => listener.onMessage(message));
    worker.on("error", (error) => listener.onDeath(messageOf(error)));
    worker.on("exit", () => listener.onDeath("its worker was ended"));
    return {
      post: (message) => worker.postMessage(message),
      terminate: () => void worker.terminate(),
    };
  };
}
