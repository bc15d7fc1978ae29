// The disk, as a worker of Node reads it.

import * as fs from "node:fs";
import * as path from "node:path";
import { locateOnDisk, type System, uriOf } from "./diskPaths";
import type { Disk } from "./files";
import { isJanusFile, isSkippedFolder } from "./workspace";

/** A workspace may be a whole home folder. */
const MOST_ENTRIES = 50_000;
const PROBLEMS: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
};

const system: System = { path, realPath: (file) => fs.realpathSync.native(file) };

export const disk: Disk = {
  locate: (folder, name) => locateOnDisk(folder, name, system),
  read(file, limit) {
    try {
      return readStart(file, limit + 1);
    } catch (error) {
      const problem = PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""];
      throw problem === undefined ? error : new Error(problem);
    }
  },
  closedFiles(folders, open) {
    const seen = new Set(onDisk(open).map(({ identity }) => identity));
    const closed = [];
    for (const file of janusFiles(onDisk(folders).map((folder) => folder.path)).sort()) {
      const { identity } = locateOnDisk(undefined, file, system);
      if (!seen.has(identity)) {
        seen.add(identity);
        closed.push(uriOf(file, path));
      }
    }
    return closed;
  },
};

function onDisk(uris: string[]): { path: string; identity: string }[] {
  return uris.filter((uri) => uri.startsWith("file:")).map((uri) => locateOnDisk(undefined, uri, system));
}

function readStart(file: string, mostBytes: number): Uint8Array {
  const status = fs.statSync(file);
  // A worker that waits for a pipe cannot be ended.
  if (!status.isFile()) {
    throw new Error(status.isDirectory() ? "it is a folder" : "it is not an ordinary file");
  }
  const bytes = new Uint8Array(Math.min(status.size, mostBytes));
  const descriptor = fs.openSync(file, "r");
  try {
    let length = 0;
    while (length < bytes.length) {
      const count = fs.readSync(descriptor, bytes, length, bytes.length - length, length);
      if (count === 0) {
        break;
      }
      length += count;
    }
    return bytes.subarray(0, length);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Follows no links. */
function janusFiles(roots: string[]): string[] {
  const folders = [...roots];
  const files = [];
  let entriesSeen = 0;
  // The loop also visits the folders that it adds.
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (++entriesSeen > MOST_ENTRIES) {
        return files;
      }
      if (entry.isDirectory() && !isSkippedFolder(entry.name)) {
        folders.push(path.join(folder, entry.name));
      } else if (entry.isFile() && isJanusFile(entry.name)) {
        files.push(path.join(folder, entry.name));
      }
    }
  }
  return files;
}

/** None if the folder cannot be read. */
function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
