// The language server's life, and its requests beyond the standard ones.

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  type Position,
  type Range,
  State,
} from "vscode-languageclient/node";
import { findBinary } from "./binary";
import { SERVED_DOCUMENTS } from "./documents";

/** The server sends code lenses only for the commands that a client says it has. */
const LENS_COMMANDS = ["janus.run", "janus.debug", "janus.debugFromEnd", "janus.showGraph"];

/** The server picks by name, else by position, else the entry. */
export interface GraphChoice {
  procedure?: string;
  position?: Position;
  inverse?: boolean;
}

export interface Graph {
  procedures: { name: string; hasInverse: boolean }[];
  procedure: string;
  inverse: boolean;
  content: string;
  blocks: { label: number; range: Range }[];
}

export type Inverse = { text: string } | { text: null; problem: string };

export class Server implements vscode.Disposable {
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;

  private readonly output = vscode.window.createOutputChannel("Janus");
  private readonly subscriptions: vscode.Disposable;
  /** Each start waits for the stop before it, so there is never more than one server. */
  private client: Promise<LanguageClient | undefined>;

  constructor(private readonly extension: vscode.Uri) {
    this.client = this.start();
    this.subscriptions = vscode.Disposable.from(
      this.started,
      this.output,
      vscode.commands.registerCommand("janus.restartServer", () => this.restart()),
      vscode.workspace.onDidChangeConfiguration((change) => {
        if (change.affectsConfiguration("janus.path")) {
          this.restart();
        } else if (change.affectsConfiguration("janus")) {
          void this.announceSettings();
        }
      }),
    );
  }

  /** Null if the document has no procedure. */
  graph(document: vscode.TextDocument, choice: GraphChoice): Promise<Graph | null> {
    return this.request("janus/graph", document, { ...choice, format: "svg" });
  }

  inverse(document: vscode.TextDocument): Promise<Inverse> {
    return this.request("janus/inverse", document, {});
  }

  async stop(): Promise<void> {
    const client = await this.client;
    // A server that does not answer is killed, which is as good.
    await client?.dispose().catch((): void => undefined);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  /** The server then asks for them. */
  private async announceSettings(): Promise<void> {
    const client = await this.client;
    if (client?.isRunning()) {
      await client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
    }
  }

  private async start(): Promise<LanguageClient | undefined> {
    const command = await findBinary(this.extension);
    if (command === undefined) {
      return undefined;
    }
    const client = new LanguageClient(
      "janus",
      "Janus",
      { command, args: ["lsp"] },
      {
        documentSelector: SERVED_DOCUMENTS,
        outputChannel: this.output,
        initializationOptions: (): object => ({
          ...vscode.workspace.getConfiguration().get<object>("janus"),
          commands: LENS_COMMANDS,
        }),
      },
    );
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Running) {
        this.started.fire();
      }
    });
    // The client shows its own failure to start.
    await client.start().catch((): void => undefined);
    return client;
  }

  private async request<Result>(
    method: string,
    document: vscode.TextDocument,
    rest: object,
  ): Promise<Result> {
    const client = await this.client;
    if (!client?.isRunning()) {
      throw new Error(
        'The language server is not running. Check janus.path, or use "Janus: Restart Language Server".',
      );
    }
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    return client.sendRequest<Result>(method, { textDocument, ...rest });
  }
}
