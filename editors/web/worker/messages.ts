// What the page and a worker say to each other.

export type Role = "server" | "adapter";

export type ToWorker =
  | { kind: "start"; role: Role; module: WebAssembly.Module; files: Map<string, string>; lock: string }
  | { kind: "message"; text: string }
  | { kind: "ping" };

export type FromWorker =
  /** All that one turn gave, so that the page sees a response together with its events. */
  | { kind: "messages"; texts: string[] }
  | { kind: "holding lock" }
  | { kind: "pong" }
  | { kind: "failed"; reason: string };
