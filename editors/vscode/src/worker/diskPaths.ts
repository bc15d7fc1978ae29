// Paths on a disk, by the rules of any platform.

import type { PlatformPath } from "node:path";
import { pathToFileURL } from "node:url";
import type { LocatedFile } from "../../../web/wasm/binding";
import { asPath } from "../debug/paths";

export interface System {
  path: PlatformPath;
  /** With links followed. Throws if there is no such file. */
  realPath(file: string): string;
}

/** `folder` and `name` may be paths or `file:` URIs. */
export function locateOnDisk(folder: string | undefined, name: string, system: System): LocatedFile {
  const { path } = system;
  const file = path.resolve(asPath(folder ?? "", path), asPath(name, path));
  return {
    name: path.basename(file),
    path: file,
    uri: uriOf(file, path),
    identity: identityOf(file, system),
  };
}

export function uriOf(file: string, path: PlatformPath): string {
  return pathToFileURL(file, { windows: path.sep === "\\" }).href;
}

function identityOf(file: string, system: System): string {
  let real;
  try {
    real = system.realPath(file);
  } catch {
    real = file;
  }
  // VS Code writes a drive letter in either case, and Windows ignores the case of the rest too.
  return system.path.sep === "\\" ? real.toLowerCase() : real;
}
