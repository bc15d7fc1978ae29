// Files that only VS Code can read. The module cannot wait for a file, so they are read before it asks.

import { platform } from "#platform";
import * as vscode from "vscode";
import { messageOf } from "../errors";
import { resolveUri } from "../uris";
import type { SuppliedFile, SuppliedFiles } from "../worker/messages";
import { isJanusFile, isSkippedFolder } from "../worker/workspace";

/** Above the module's own limits, which it words itself. */
const LARGEST_FILE_BYTES = 256 << 20;
/** Each folder and file may be a request over the network. */
const MOST_FOLDERS = 500;
const MOST_FILES = 1000;
const LARGEST_SEARCHED_FILE_BYTES = 1 << 20;
/** Each key typed in the search for symbols is a request. */
const LISTING_LIFE_MS = 5000;

/** The program and the store file. A launch.json may hold anything in their place. */
export async function filesForLaunch(launch: unknown): Promise<SuppliedFiles> {
  const { program, store, cwd } = (launch ?? {}) as Record<string, unknown>;
  const folder = typeof cwd === "string" ? cwd : undefined;
  const files: SuppliedFiles = new Map();
  for (const name of [program, store]) {
    if (typeof name === "string" && !platform.isOnDisk(folder, name)) {
      const uri = resolveUri(folder, name).toString();
      files.set(uri, await read(vscode.Uri.parse(uri), LARGEST_FILE_BYTES));
    }
  }
  return files;
}

let listing: Promise<SuppliedFiles> | undefined;

/** The Janus files of the workspace folders that are not on a disk. */
export function workspaceFiles(): Promise<SuppliedFiles> {
  listing ??= readWorkspace().finally(() => setTimeout(() => (listing = undefined), LISTING_LIFE_MS));
  return listing;
}

async function readWorkspace(): Promise<SuppliedFiles> {
  const roots = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);
  const folders = roots.filter((uri) => !platform.isOnDisk(undefined, uri.toString()));
  const found: vscode.Uri[] = [];
  // The loop also visits the folders that it adds.
  for (const folder of folders) {
    for (const [name, type] of await vscode.workspace.fs.readDirectory(folder).then(undefined, () => [])) {
      if (type === vscode.FileType.Directory && !isSkippedFolder(name) && folders.length < MOST_FOLDERS) {
        folders.push(vscode.Uri.joinPath(folder, name));
      } else if (type === vscode.FileType.File && isJanusFile(name) && found.length < MOST_FILES) {
        found.push(vscode.Uri.joinPath(folder, name));
      }
    }
  }
  const entries = found.map(
    async (uri) => [uri.toString(), await read(uri, LARGEST_SEARCHED_FILE_BYTES)] as const,
  );
  return new Map(await Promise.all(entries));
}

async function read(uri: vscode.Uri, limit: number): Promise<SuppliedFile> {
  try {
    if ((await vscode.workspace.fs.stat(uri)).size > limit) {
      return { problem: "it is too large" };
    }
    return { bytes: await vscode.workspace.fs.readFile(uri) };
  } catch (error) {
    const isMissing = error instanceof vscode.FileSystemError && error.code === "FileNotFound";
    return { problem: isMissing ? "there is no such file" : messageOf(error) };
  }
}
