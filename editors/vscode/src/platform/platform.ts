// What differs between VS Code's two extension hosts. `#platform` is node.ts or browser.ts, as package.json says.

import type * as vscode from "vscode";
import type { Host } from "../hosts/connection";
import type { LaunchPlaces } from "../uris";
import type { FromWorker, ToWorker } from "../worker/messages";

export interface Binary extends Host {
  readonly file: string;
  readonly isBundled: boolean;
  /** Why it does not work, as words that follow its name. */
  findProblem(): Promise<string | undefined>;
}

export interface Thread {
  post(message: ToWorker): void;
  terminate(): void;
}

export type ThreadStarter = (listener: {
  onMessage(message: FromWorker): void;
  onDeath(cause: string): void;
}) => Thread;

export interface Platform {
  findBinary(extension: vscode.Uri): Binary | undefined;
  /** `folder` has the workers' scripts. */
  loadWorker(folder: vscode.Uri): Promise<ThreadStarter>;
  /** Whether a binary or a worker can itself read `name`, a URI or a path from `folder`. */
  isOnDisk(folder: string | undefined, name: string): boolean;
  /** A launch's program and working folder: absolute paths on a disk, and URIs elsewhere. It may throw. */
  resolveLaunch(given: LaunchPlaces): { program: string; cwd: string };
  homeFolder(): vscode.Uri | undefined;
  /** Where the extension may keep files that the user opens. */
  storageFolder(context: vscode.ExtensionContext): vscode.Uri;
}
