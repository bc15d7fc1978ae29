// Files named by URIs, as they are in a browser and in a virtual workspace.

import { URI, Utils } from "vscode-uri";

/** A scheme has two letters or more, so `c:/a.ja` is a path. */
export function isUri(name: string): boolean {
  return /^[a-z][a-z\d+.-]+:\//i.test(name);
}

/** Whether `name`, which if relative starts from `folder`, is a URI of another scheme than `file`. */
export function isVirtual(folder: string | undefined, name: string): boolean {
  const deciding = isUri(name) ? name : (folder ?? "");
  return isUri(deciding) && !/^file:/i.test(deciding);
}

/** A path is taken to be on the file system of `folder`. VS Code on Windows writes it with backslashes. */
export function resolveUri(folder: string | undefined, name: string): URI {
  if (isUri(name)) {
    return URI.parse(name);
  }
  const base = folder === undefined ? URI.file("/") : resolveUri(undefined, folder);
  return Utils.resolvePath(base, name.replaceAll("\\", "/").replace(/^[a-z]:\//i, "/$&"));
}

export interface LaunchPlaces {
  program: string;
  cwd: string | undefined;
  workspaceFolder: string | undefined;
}

/** A launch's program and working folder, as URIs. */
export function resolveUris(given: LaunchPlaces): { program: string; cwd: string } {
  const start = given.workspaceFolder ?? Utils.dirname(resolveUri(given.cwd, given.program)).toString();
  const cwd = resolveUri(start, given.cwd ?? ".").toString();
  return { program: resolveUri(cwd, given.program).toString(), cwd };
}

/** The last part of a URI's path. */
export function fileName({ path }: { path: string }): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The same without its extension. */
export function fileStem(uri: { path: string }): string {
  return fileName(uri).replace(/(.)\.[^.]*$/, "$1");
}
