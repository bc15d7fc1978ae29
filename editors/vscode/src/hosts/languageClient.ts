// The language client over a connection to any host, and what it does when the server dies.

import * as vscode from "vscode";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  BaseLanguageClient,
  CloseAction,
  type CloseHandlerResult,
  type DataCallback,
  type Disposable,
  type ErrorHandler,
  type LanguageClientOptions,
  type Message,
  type MessageTransports,
  State,
} from "vscode-languageclient";
import { withoutLinks } from "../errors";
import type { Connection, Host } from "./connection";

export class LanguageClient extends BaseLanguageClient {
  private session: Connection | undefined;
  private causeOfDeath = "";

  constructor(
    private readonly host: Host,
    options: LanguageClientOptions,
  ) {
    super("janus", "Janus", options);
  }

  /** A server that does not answer is ended all the same. */
  override async stop(timeout?: number): Promise<void> {
    const session = this.session;
    try {
      await super.stop(timeout);
    } finally {
      session?.close();
    }
  }

  /** The default restarts a server, unless it keeps dying, and says nothing of why. */
  override createDefaultErrorHandler(maxRestartCount?: number): ErrorHandler {
    const standard = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: (error, message, count) => standard.error(error, message, count),
      closed: async (): Promise<CloseHandlerResult> => {
        if (this.state === State.Starting) {
          // Another would fare no better.
          const message = `The Janus language server stopped as it started (${this.causeOfDeath}).`;
          return { action: CloseAction.DoNotRestart, message };
        }
        const { action } = await standard.closed();
        const message =
          action === CloseAction.Restart
            ? `The Janus language server stopped (${this.causeOfDeath}) and was restarted.`
            : `The Janus language server keeps stopping (${this.causeOfDeath}). ` +
              'Use "Janus: Restart Language Server" to try again.';
        void vscode.window.showWarningMessage(withoutLinks(message));
        return { action, message, handled: true };
      },
    };
  }

  protected createMessageTransports(): Promise<MessageTransports> {
    const reader = new Reader();
    this.session = this.host.start("lsp", {
      onMessage: (message): void => reader.deliver(message as Message),
      onLog: (text): void => this.outputChannel.append(text),
      onExit: (cause): void => {
        this.causeOfDeath = cause;
        reader.end();
      },
    });
    return Promise.resolve({ reader, writer: new Writer(this.session) });
  }
}

/** The server speaks only when spoken to, so nothing comes before `listen`. */
class Reader extends AbstractMessageReader {
  private callback: DataCallback | undefined;

  listen(callback: DataCallback): Disposable {
    this.callback = callback;
    return { dispose: (): void => (this.callback = undefined) };
  }

  deliver(message: Message): void {
    this.callback?.(message);
  }

  end(): void {
    this.fireClose();
  }
}

class Writer extends AbstractMessageWriter {
  constructor(private readonly session: Connection) {
    super();
  }

  write(message: Message): Promise<void> {
    this.session.send(message);
    return Promise.resolve();
  }

  end(): void {
    // The client's `stop` closes the session.
  }
}
