// The language server in its worker, behind CodeMirror's client. It starts again if it dies.

import { LSPClient, type Transport } from "@codemirror/lsp-client";
import type { Diagnostic } from "vscode-languageserver-types";
import { Channel } from "./channel";
import { warn } from "./notices";
import { asSentence, messageOf, Signal } from "./support";

export const PROGRAM_URI = "playground:/program";

/** The server gives only the lenses whose commands the client names. */
export const COMMANDS = [
  "janus.run",
  "janus.debug",
  "janus.runBackward",
  "janus.debugBackward",
  "janus.debugFromEnd",
  "janus.showGraph",
  "janus.verify",
  "janus.debugInput",
] as const;

/** A server that dies again this soon is probably killed by the text, so it waits for an edit. */
const RELAPSE_MILLISECONDS = 5000;
/** The channel notices a server that hangs, so the client need not give up on a slow one. */
const PATIENCE_MILLISECONDS = 3_600_000;
const METHOD_NOT_FOUND = -32601;
const REQUEST_CANCELLED = -32800;

const CAPABILITIES = {
  workspace: { codeLens: { refreshSupport: true }, inlayHint: { refreshSupport: true }, executeCommand: {} },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "refactor"] } } },
    publishDiagnostics: { versionSupport: true, relatedInformation: true },
  },
  experimental: { commands: { commands: COMMANDS } },
};

interface Message {
  id?: number | string;
  method?: string;
  params?: unknown;
}

export class Server {
  readonly client = new LSPClient({
    timeout: PATIENCE_MILLISECONDS,
    extensions: [{ clientCapabilities: CAPABILITIES }],
  });
  /** Those of the text as it was last sent. */
  readonly diagnosed = new Signal<Diagnostic[]>();
  /** Lenses and hints must be asked for again, though the text is the same. */
  readonly outdated = new Signal();

  private channel: Channel | undefined;
  private toClient: ((text: string) => void) | undefined;
  private readonly unanswered = new Set<Message["id"]>();
  private lastDeath = -Infinity;
  private settings: object | undefined;

  private readonly transport: Transport = {
    send: (text) => this.send(text),
    subscribe: (handler) => (this.toClient = handler),
    unsubscribe: () => (this.toClient = undefined),
  };

  constructor(private readonly module: WebAssembly.Module) {
    this.start();
  }

  /** Asks about the program, as it is now. */
  ask<Result>(method: string, parameters: object = {}): Promise<Result> {
    this.client.sync();
    return this.client.request(method, { textDocument: { uri: PROGRAM_URI }, ...parameters });
  }

  /** To be called after an edit. */
  sync(): void {
    this.client.sync();
    if (!this.channel) {
      this.start();
    }
  }

  configure(settings: object): void {
    this.settings = settings;
    this.client.notification("workspace/didChangeConfiguration", { settings: { janus: settings } });
  }

  private start(): void {
    if (this.client.connected) {
      this.client.disconnect();
    }
    this.channel = new Channel("server", this.module, new Map(), {
      receive: (text) => this.receive(text),
      died: (reason) => this.recover(reason),
    });
    this.client.connect(this.transport);
    if (this.settings) {
      this.configure(this.settings);
    }
    this.outdated.send();
  }

  private recover(reason: string): void {
    this.channel = undefined;
    for (const id of [...this.unanswered]) {
      this.refuse(id);
    }
    const isRelapse = performance.now() - this.lastDeath < RELAPSE_MILLISECONDS;
    this.lastDeath = performance.now();
    const outlook = isRelapse ? "It will restart at your next edit" : "It has been restarted";
    warn(`The language server stopped: ${reason}. ${outlook}, and your text is safe.`);
    if (!isRelapse) {
      this.start();
    }
  }

  private send(text: string): void {
    const { id, method } = JSON.parse(text) as Message;
    const isRequest = id !== undefined && method !== undefined;
    if (isRequest) {
      this.unanswered.add(id);
    }
    if (this.channel) {
      this.channel.send(text);
    } else if (isRequest) {
      queueMicrotask(() => this.refuse(id));
    }
  }

  private refuse(id: Message["id"]): void {
    const error = { code: REQUEST_CANCELLED, message: "the language server has stopped" };
    this.receive(JSON.stringify({ jsonrpc: "2.0", id, error }));
  }

  private receive(text: string): void {
    const { id, method, params } = JSON.parse(text) as Message;
    if (method === "textDocument/publishDiagnostics") {
      this.publish(params as { uri: string; version?: number; diagnostics: Diagnostic[] });
    } else if (method === "window/showMessage") {
      warn(asSentence(messageOf(params)));
    } else if (method !== undefined && id !== undefined) {
      this.answer(id, method);
    } else {
      this.unanswered.delete(id);
      this.toClient?.(text);
    }
  }

  private publish({
    uri,
    version,
    diagnostics,
  }: {
    uri: string;
    version?: number;
    diagnostics: Diagnostic[];
  }): void {
    if (uri === PROGRAM_URI && version === this.client.workspace.getFile(uri)?.version) {
      this.diagnosed.send(diagnostics);
    }
  }

  /** CodeMirror's client refuses every request of a server. */
  private answer(id: number | string, method: string): void {
    if (method.endsWith("/refresh")) {
      this.channel?.send(JSON.stringify({ jsonrpc: "2.0", id, result: null }));
      this.outdated.send();
    } else {
      const error = { code: METHOD_NOT_FOUND, message: `the playground does not know ${method}` };
      this.channel?.send(JSON.stringify({ jsonrpc: "2.0", id, error }));
    }
  }
}
