// The inverse program, as a read-only document that follows its source.

import * as path from "node:path";
import * as vscode from "vscode";
import { Debouncer } from "../debounce";
import { INVERSE_SCHEME, isServed, openSource } from "../documents";
import { asSentence, messageOf } from "../errors";
import type { Block, Server } from "../server";

export interface Inversion {
  source: vscode.TextDocument;
  text: string;
  blocks: Block[];
}

export function inverseUri(source: vscode.Uri): vscode.Uri {
  const name = `${path.posix.parse(source.path).name} (inverse).janus`;
  return vscode.Uri.from({ scheme: INVERSE_SCHEME, path: name, query: source.toString() });
}

export class InverseDocuments implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly outdated = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.outdated.event;

  private readonly inverted = new vscode.EventEmitter<void>();
  /** The labels may have changed even where the text has not. */
  readonly onDidInvert = this.inverted.event;

  /** By the URI of the inverse. A half-typed line has no inverse, and must not blank the view. */
  private readonly lastInversions = new Map<string, Inversion>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    const debouncer = new Debouncer();
    this.subscriptions = vscode.Disposable.from(
      this.outdated,
      this.inverted,
      debouncer,
      server.onDidStart(() => this.refresh()),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (isServed(document)) {
          debouncer.schedule(() => this.refresh());
        } else if (document.uri.scheme === INVERSE_SCHEME) {
          this.inverted.fire();
        }
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.lastInversions.delete(uri.toString())),
    );
  }

  /** Nothing for any other document, or while this one has yet to get its new text. */
  inversionIn(document: vscode.TextDocument): Inversion | undefined {
    const inversion = this.lastInversions.get(document.uri.toString());
    const linesOf = (text: string): string => text.replaceAll("\r\n", "\n");
    return inversion && linesOf(inversion.text) === linesOf(document.getText()) ? inversion : undefined;
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const source = await openSource(uri);
    const inverse = await this.server
      .inverse(source)
      .catch((error: unknown) => ({ text: null, problem: messageOf(error) }));
    if (inverse.text !== null) {
      this.lastInversions.set(uri.toString(), { source, text: inverse.text, blocks: inverse.blocks ?? [] });
      this.inverted.fire();
      return inverse.text;
    }
    const last = this.lastInversions.get(uri.toString());
    const notice = [
      last === undefined ? "There is no inverse yet." : "Out of date.",
      ...asSentence(inverse.problem).split(/\r?\n/),
    ];
    return `${notice.map((line) => `// ${line}\n`).join("")}\n${last?.text ?? ""}`;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private refresh(): void {
    for (const { uri } of vscode.workspace.textDocuments) {
      if (uri.scheme === INVERSE_SCHEME) {
        this.outdated.fire(uri);
      }
    }
  }
}
