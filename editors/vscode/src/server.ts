// The language server's life, and its requests beyond the standard ones.

import * as vscode from "vscode";
import { DidChangeConfigurationNotification, type Position, type Range, State } from "vscode-languageclient";
import type { Values } from "./debug/protocol";
import { SERVED_DOCUMENTS } from "./documents";
import type { Hosts } from "./host";
import { LanguageClient } from "./hosts/languageClient";
import { withNewLineIndented } from "./indentation";
import { withVariablesLookedUp } from "./inlineValues";

/** The server sends code lenses only for the commands that a client says it has. */
const LENS_COMMANDS = [
  "janus.run",
  "janus.debug",
  "janus.runBackward",
  "janus.debugBackward",
  "janus.debugFromEnd",
  "janus.showGraph",
  "janus.debugInput",
];

/** The server picks by name, else by position, else the entry. */
export interface GraphChoice {
  procedure?: string;
  position?: Position;
  inverse?: boolean;
}

export interface Block {
  label: number;
  range: Range;
}

export interface Graph {
  procedures: { name: string; hasInverse: boolean }[];
  procedure: string;
  inverse: boolean;
  content: string;
  blocks: Block[];
}

/** An older binary sends no blocks. */
export type Inverse = { text: string; blocks?: Block[] } | { text: null; problem: string };

export interface RunChoice {
  entry: string | undefined;
  backward: boolean;
}

/** What a run must be given. `reads` means that it needs an input tape. */
export interface Inputs {
  entry: string;
  variables: { name: string; declaration: string; example: string }[];
  reads: boolean;
}

/** A problem with the tape has no name. */
export interface InputProblem {
  name: string | null;
  message: string;
}

export function asRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export class Server implements vscode.Disposable {
  private readonly started = new vscode.EventEmitter<void>();
  readonly onDidStart = this.started.event;

  private readonly output = vscode.window.createOutputChannel("Janus");
  private readonly subscriptions: vscode.Disposable;
  /** Each start waits for the stop before it, so there is never more than one server. */
  private client: Promise<LanguageClient | undefined>;

  constructor(private readonly hosts: Hosts) {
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

  inputs(document: vscode.TextDocument, choice: RunChoice): Promise<Inputs> {
    return this.request("janus/inputs", document, choice);
  }

  async checkInputs(
    document: vscode.TextDocument,
    choice: RunChoice,
    given: { values: Values; input?: string },
  ): Promise<InputProblem[]> {
    const parameters = { ...choice, ...given };
    return (await this.request<{ problems: InputProblem[] }>("janus/checkInputs", document, parameters))
      .problems;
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
    const host = await this.hosts.find();
    if (!host) {
      return undefined;
    }
    const client = new LanguageClient(host, {
      documentSelector: SERVED_DOCUMENTS,
      outputChannel: this.output,
      middleware: {
        provideInlineValues: async (document, within, context, token, next): Promise<vscode.InlineValue[]> =>
          withVariablesLookedUp((await next(document, within, context, token)) ?? []),
        provideOnTypeFormattingEdits: async (
          document,
          cursor,
          key,
          options,
          token,
          next,
        ): Promise<vscode.TextEdit[]> =>
          withNewLineIndented(document, cursor, (await next(document, cursor, key, options, token)) ?? []),
      },
      initializationOptions: (): object => ({
        ...vscode.workspace.getConfiguration().get<object>("janus"),
        commands: LENS_COMMANDS,
      }),
    });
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
