// The inverse program, as a read-only document that follows its source.

import * as vscode from "vscode";
import { Debouncer } from "../debounce";
import { INVERSE_SCHEME, isServed, openSource } from "../documents";
import { asSentence, messageOf } from "../errors";
import type { Block, Server } from "../server";
import { fileStem } from "../uris";

/** With it the text is read as UTF-8, whatever encoding the user has set for files. */
const BYTE_ORDER_MARK = "\ufeff";

export interface Inversion {
  source: vscode.TextDocument;
  text: string;
  blocks: Block[];
}

export function inverseUri(source: vscode.Uri): vscode.Uri {
  const name = `${fileStem(source)} (inverse).janus`;
  return vscode.Uri.from({ scheme: INVERSE_SCHEME, path: `/${name}`, query: source.toString() });
}

/** It is a file system because VS Code restores only files when the window is reloaded. */
export class InverseDocuments implements vscode.FileSystemProvider, vscode.Disposable {
  private readonly outdated = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.outdated.event;

  private readonly inverted = new vscode.EventEmitter<void>();
  /** The labels may have changed even where the text has not. */
  readonly onDidInvert = this.inverted.event;

  /** By the URI of the inverse. A half-typed line has no inverse, and must not blank the view. */
  private readonly lastInversions = new Map<string, Inversion>();
  private readonly subscriptions: vscode.Disposable;
  /** VS Code reads a file again only if this has risen. */
  private changeTime = Date.now();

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

  stat(): vscode.FileStat {
    return { type: vscode.FileType.File, ctime: 0, mtime: this.changeTime, size: 0 };
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    return new TextEncoder().encode(BYTE_ORDER_MARK + (await this.textOf(uri)));
  }

  /** Every open inverse is kept up to date, whether it is watched or not. */
  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  readonly readDirectory = refuse;
  readonly createDirectory = refuse;
  readonly writeFile = refuse;
  readonly delete = refuse;
  readonly rename = refuse;

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async textOf(uri: vscode.Uri): Promise<string> {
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

  private refresh(): void {
    this.changeTime = Math.max(Date.now(), this.changeTime + 1);
    for (const { uri } of vscode.workspace.textDocuments) {
      if (uri.scheme === INVERSE_SCHEME) {
        this.outdated.fire([{ type: vscode.FileChangeType.Changed, uri }]);
      }
    }
  }
}

function refuse(uri: vscode.Uri): never {
  throw vscode.FileSystemError.NoPermissions(uri);
}
