// The WebAssembly module as a language server and a debug adapter: messages in, messages out.
// It uses nothing of the DOM or of Node, so a worker of either can hold it. The caller supplies files and time.

import { type Core, createGlue, type Glue } from "./out/glue.js";

export interface LocatedFile {
  /** Without its folders. */
  name: string;
  /** Absolute, but otherwise as the client spelled it. */
  path: string;
  uri: string;
  /** The same for all spellings of one file. */
  identity: string;
}

export interface Host {
  /** Milliseconds since any fixed moment. They never fall. */
  now(): number;
  /** Runs `task` after so many milliseconds. Even for none, messages that are waiting must come first. */
  schedule(task: () => void, milliseconds: number): void;
  /** The file that a client means by a path or a URI, which if relative starts from `folder`. It may throw. */
  locate(folder: string | undefined, name: string): LocatedFile;
  /** Throws if it cannot. Of a file longer than `limit`, one more byte is enough. */
  read(path: string, limit: number): Uint8Array;
  /** For workspace symbols: the URIs of the Janus files under `folders`, except the `open` ones. */
  closedFiles?(folders: string[], open: string[]): string[];
  /** The instance has trapped, and says nothing more on any connection. The caller should load another. */
  trapped(reason: string): void;
}

export interface Client {
  /** Takes a message as JSON text, without a header. */
  receive(message: string): void;
  /** The session is over, by `exit` or `disconnect`. */
  ended?(): void;
}

export interface Connection {
  /** Takes a message as JSON text, without a header. Answers may come before this returns. */
  send(message: string): void;
  /** Drops the session, and frees its memory. */
  close(): void;
}

/** One instance of the module. It can serve any number of sessions, which share its thread and its memory. */
export class Janus {
  private readonly glue: Glue;
  private panic: string | undefined;
  private hasTrapped = false;

  /** `module` is a compiled `WebAssembly.Module`, or the bytes of janus.wasm. */
  static async load(module: object, host: Host): Promise<Janus> {
    const janus = new Janus(host);
    await janus.glue({ module_or_path: module });
    return janus;
  }

  private constructor(private readonly host: Host) {
    this.glue = createGlue({
      now: () => host.now(),
      locate: (folder, name) => host.locate(folder, name),
      read: (path, limit) => host.read(path, limit),
      closedFiles: (folders, open) => host.closedFiles?.(folders, open) ?? [],
      describe,
      panicked: (message): void => {
        this.panic = message;
      },
    });
  }

  startServer(client: Client): Connection {
    return new Session(this.glue.Server.start(), client, this.host, (call) => this.guard(call));
  }

  startAdapter(client: Client): Connection {
    return new Session(this.glue.Adapter.start(), client, this.host, (call) => this.guard(call));
  }

  /** The text of a file in any encoding that `janus` reads. Throws if it is too large; `name` is for that. */
  decode(name: string, bytes: Uint8Array): string {
    return this.glue.decode(name, bytes);
  }

  /** `text` in the encoding of the file `original`, or nothing if that cannot hold it. */
  encode(original: Uint8Array, text: string): Uint8Array | undefined {
    return this.glue.encode(original, text);
  }

  /** A trap leaves the module's memory in any state, so nothing is called after the first. */
  private guard(call: () => void): void {
    if (this.hasTrapped) {
      return;
    }
    try {
      call();
    } catch (error) {
      this.hasTrapped = true;
      this.host.trapped(this.panic ?? explainTrap(error));
    }
  }
}

/** Drives one core: it works a slice at a time, and messages come in between. */
class Session implements Connection {
  /** Counts the turns that were asked for. Only the latest is taken. */
  private latestTurn = 0;
  private isTurnDueNow = false;
  private readonly undelivered: string[] = [];

  constructor(
    private core: Core | undefined,
    private readonly client: Client,
    private readonly host: Host,
    private readonly guard: (call: () => void) => void,
  ) {}

  send(message: string): void {
    this.use((core) => {
      core.receive(message);
      this.askForTurn(0);
    });
  }

  close(): void {
    const core = this.core;
    this.core = undefined;
    this.guard(() => core?.free());
  }

  private askForTurn(delay: number): void {
    // Putting a due turn off at each message would let a stream of messages starve the work.
    if (this.isTurnDueNow) {
      return;
    }
    this.isTurnDueNow = delay === 0;
    const turn = ++this.latestTurn;
    this.host.schedule(() => {
      if (turn === this.latestTurn) {
        this.isTurnDueNow = false;
        this.work();
      }
    }, Math.ceil(delay));
  }

  private work(): void {
    this.use((core) => {
      const delay = core.work();
      if (delay !== undefined) {
        this.askForTurn(delay);
      }
    });
  }

  /** The client is called outside the guard, so that its own errors are not taken for traps. */
  private use(call: (core: Core) => void): void {
    const core = this.core;
    if (!core) {
      return;
    }
    let isOver = false as boolean;
    this.guard(() => {
      call(core);
      for (const message of core.takeMessages()) {
        this.undelivered.push(message);
      }
      isOver = core.isOver();
    });
    if (isOver) {
      this.close();
    }
    // One queue keeps the order, even if the client sends from within `receive`.
    for (let message = this.undelivered.shift(); message !== undefined; message = this.undelivered.shift()) {
      this.client.receive(message);
    }
    if (isOver) {
      this.client.ended?.();
    }
  }
}

function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Rust aborts without a panic only when it cannot allocate. */
function explainTrap(error: unknown): string {
  const message = describe(error);
  return /unreachable/i.test(message) ? "it ran out of memory" : message;
}
