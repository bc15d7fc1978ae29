// The types of glue.js, which scripts/build-wasm writes beside this file from ../src.

/** What ../src/host.rs calls. */
export interface Imports {
  now(): number;
  locate(folder: string | undefined, name: string): Record<"name" | "path" | "uri" | "identity", string>;
  read(path: string, limit: number): Uint8Array;
  closedFiles(folders: string[], open: string[]): string[];
  describe(error: unknown): string;
  panicked(message: string): void;
}

export interface Core {
  receive(message: string): void;
  work(): number | undefined;
  takeMessages(): string[];
  isOver(): boolean;
  free(): void;
}

export interface Glue {
  /** Instantiates the module. Nothing else may be used before it has finished. */
  (source: { module_or_path: object }): Promise<unknown>;
  Server: { start(): Core };
  Adapter: { start(): Core };
  decode(name: string, bytes: Uint8Array): string;
  encode(original: Uint8Array, text: string): Uint8Array | undefined;
}

export function createGlue(host: Imports): Glue;
