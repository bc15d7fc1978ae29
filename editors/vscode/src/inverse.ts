// The inverse program, as a read-only document that follows its source.

import * as path from "node:path";
import * as vscode from "vscode";
import { Debouncer } from "./debounce";
import { type CommandArgument, isServed, targetOf } from "./documents";
import { asSentence, messageOf } from "./errors";
import type { Server } from "./server";

const SCHEME = "janus-inverse";

export function registerInverseView(server: Server): vscode.Disposable {
  const provider = new InverseProvider(server);
  return vscode.Disposable.from(
    provider,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, provider),
    vscode.commands.registerCommand("janus.showInverse", showInverse),
  );
}

async function showInverse(argument: CommandArgument): Promise<void> {
  const source = (await targetOf(argument)).document.uri;
  const name = `${path.posix.parse(source.path).name} (inverse).janus`;
  const uri = vscode.Uri.from({ scheme: SCHEME, path: name, query: source.toString() });
  await vscode.window.showTextDocument(uri, {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus: true,
    preview: false,
  });
}

class InverseProvider implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  /** By source. A half-typed line has no inverse, and must not blank the view. */
  private readonly lastInverses = new WeakMap<vscode.TextDocument, string>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    const debouncer = new Debouncer();
    this.subscriptions = vscode.Disposable.from(
      this.changed,
      debouncer,
      server.onDidStart(() => this.refresh()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isServed(document)) {
          debouncer.schedule(() => this.refresh());
        }
      }),
    );
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const source = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri.query));
    const inverse = await this.server
      .inverse(source)
      .catch((error: unknown) => ({ text: null, problem: messageOf(error) }));
    if (inverse.text !== null) {
      this.lastInverses.set(source, inverse.text);
      return inverse.text;
    }
    const last = this.lastInverses.get(source);
    const notice = [
      last === undefined ? "There is no inverse yet." : "Out of date.",
      ...asSentence(inverse.problem).split(/\r?\n/),
    ];
    return `${notice.map((line) => `// ${line}\n`).join("")}\n${last ?? ""}`;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private refresh(): void {
    for (const { uri } of vscode.workspace.textDocuments) {
      if (uri.scheme === SCHEME) {
        this.changed.fire(uri);
      }
    }
  }
}
