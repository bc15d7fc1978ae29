// Where a launch's program and working folder are.

import type { PlatformPath } from "node:path";
import { fileURLToPath } from "node:url";
import type { LaunchPlaces } from "../uris";

/** `program` and `cwd` may be paths or `file:` URIs. `path` holds the rules of the platform. */
export function resolvePaths(given: LaunchPlaces, path: PlatformPath): { program: string; cwd: string } {
  const program = asPath(given.program, path);
  const cwd = asPath(given.cwd ?? "", path);
  if (given.workspaceFolder === undefined && !path.isAbsolute(cwd)) {
    const file = path.resolve(program);
    return { program: file, cwd: path.resolve(path.dirname(file), cwd) };
  }
  const folder = path.resolve(given.workspaceFolder ?? "", cwd);
  return { program: path.resolve(folder, program), cwd: folder };
}

export function asPath(place: string, path: PlatformPath): string {
  if (!/^file:/i.test(place)) {
    // The path of a URI has a slash before the drive letter.
    return path.sep === "\\" ? place.replace(/^\/(?=[a-z]:\/)/i, "") : place;
  }
  try {
    return fileURLToPath(place, { windows: path.sep === "\\" });
  } catch {
    throw new Error(`"${place}" is not the URI of a file on this machine.`);
  }
}
