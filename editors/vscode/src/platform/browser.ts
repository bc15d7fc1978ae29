// The web extension host, which has neither processes nor a disk.

import * as vscode from "vscode";
import { resolveUris } from "../uris";
import type { FromWorker } from "../worker/messages";
import type { Platform, Thread, ThreadStarter } from "./platform";

export const platform: Platform = {
  findBinary: () => undefined,
  loadWorker,
  isOnDisk: () => false,
  resolveLaunch: resolveUris,
  homeFolder: () => undefined,
  storageFolder: (context) => context.globalStorageUri,
};

async function loadWorker(folder: vscode.Uri): Promise<ThreadStarter> {
  // The extension may be at an address that only VS Code can read, so the worker starts from a copy.
  const source = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(folder, "worker-browser.js"));
  const script = URL.createObjectURL(new Blob([new Uint8Array(source)], { type: "text/javascript" }));
  return (listener): Thread => {
    const worker = new Worker(script);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => listener.onMessage(data);
    worker.onerror = (event): void => {
      event.preventDefault();
      listener.onDeath(event.message || "its worker could not start");
    };
    return {
      post: (message) => worker.postMessage(message),
      terminate: () => worker.terminate(),
    };
  };
}
