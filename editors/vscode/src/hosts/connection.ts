// A session with the language server or the debug adapter, wherever it runs.

/** The subcommand of `janus` that serves it. */
export type Role = "lsp" | "dap";

export interface Listener {
  onMessage(message: object): void;
  /** Takes what a process writes to its standard error. */
  onLog?(text: string): void;
  /** `cause` is a phrase, such as "exit status 1". Not called once the connection has been closed. */
  onExit(cause: string): void;
}

export interface Connection {
  send(message: object): void;
  /** Ends the session whatever it is doing. */
  close(): void;
}

export interface Host {
  start(role: Role, listener: Listener): Connection;
}
