// The files that the module sees: those of the disk, if there is one, and those that the extension supplies.

import type { Host, LocatedFile } from "../../../web/wasm/binding";
import { fileName, isVirtual, resolveUri } from "../uris";
import type { SuppliedFiles } from "./messages";

export type Disk = Required<Pick<Host, "locate" | "read" | "closedFiles">>;

export class Files {
  supplied: SuppliedFiles = new Map();

  constructor(private readonly disk: Disk | undefined) {}

  locate(folder: string | undefined, name: string): LocatedFile {
    if (this.disk && !isVirtual(folder, name)) {
      return this.disk.locate(folder, name);
    }
    const uri = resolveUri(folder, name);
    return { name: fileName(uri), path: uri.toString(), uri: uri.toString(), identity: uri.toString() };
  }

  read(path: string, limit: number): Uint8Array {
    if (this.disk && !isVirtual(undefined, path)) {
      return this.disk.read(path, limit);
    }
    const file = this.supplied.get(path) ?? { problem: "there is no such file" };
    if ("problem" in file) {
      throw new Error(file.problem);
    }
    return file.bytes.subarray(0, limit + 1);
  }

  closedFiles(folders: string[], open: string[]): string[] {
    const opened = new Set(open.map((uri) => resolveUri(undefined, uri).toString()));
    const supplied = [...this.supplied.keys()].filter((uri) => !opened.has(uri));
    return [...(this.disk?.closedFiles(folders, open) ?? []), ...supplied];
  }
}
