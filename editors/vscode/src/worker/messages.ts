// What the extension and a worker say to each other.

import type { Role } from "../hosts/connection";

export type SuppliedFile = { bytes: Uint8Array } | { problem: string };

/** By URI. */
export type SuppliedFiles = Map<string, SuppliedFile>;

export type ToWorker =
  | { kind: "start"; role: Role; module: WebAssembly.Module }
  /** They replace those that were sent before. */
  | { kind: "files"; files: SuppliedFiles }
  | { kind: "message"; text: string };

export type FromWorker = { kind: "message"; text: string } | { kind: "ended"; cause: string };
