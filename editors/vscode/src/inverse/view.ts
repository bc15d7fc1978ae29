// Shows the inverse program, with its labels, and with the program counter during an uncall.

import * as vscode from "vscode";
import { BlockMarks, type Mark, type Role } from "../debug/blockMarks";
import type { Stop } from "../debug/protocol";
import type { Runs } from "../debug/runs";
import { type CommandArgument, INVERSE_SCHEME, targetOf } from "../documents";
import { asRange, type Block, type Server } from "../server";
import { InverseDocuments, inverseUri } from "./documents";

export function registerInverseView(server: Server, runs: Runs): vscode.Disposable {
  const documents = new InverseDocuments(server);
  return vscode.Disposable.from(
    documents,
    vscode.workspace.registerFileSystemProvider(INVERSE_SCHEME, documents, {
      isCaseSensitive: true,
      isReadonly: new vscode.MarkdownString("This is the inverse. Edit the program, and it follows."),
    }),
    vscode.commands.registerCommand("janus.showInverse", showInverse),
    showLabels(documents),
    markPosition(documents, runs),
  );
}

async function showInverse(argument: CommandArgument): Promise<void> {
  const uri = inverseUri((await targetOf(argument)).document.uri);
  const open = vscode.window.visibleTextEditors.find(
    ({ document }) => document.uri.toString() === uri.toString(),
  );
  await vscode.window.showTextDocument(uri, {
    viewColumn: open?.viewColumn ?? vscode.ViewColumn.Beside,
    preserveFocus: true,
    preview: false,
  });
}

function showLabels(documents: InverseDocuments): vscode.Disposable {
  const changed = new vscode.EventEmitter<void>();
  const provideInlayHints = (document: vscode.TextDocument, within: vscode.Range): vscode.InlayHint[] => {
    if (!vscode.workspace.getConfiguration("janus.inlayHints").get<boolean>("labels")) {
      return [];
    }
    const hints = hintsFor(document, documents.inversionIn(document)?.blocks ?? []);
    return hints.filter(({ position }) => within.contains(position));
  };
  return vscode.Disposable.from(
    changed,
    documents.onDidInvert(() => changed.fire()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("janus.inlayHints")) {
        changed.fire();
      }
    }),
    vscode.languages.registerInlayHintsProvider(
      { scheme: INVERSE_SCHEME },
      { onDidChangeInlayHints: changed.event, provideInlayHints },
    ),
  );
}

/** The blocks come body by body, each from its `start` to its `stop`, the only later block without text. */
function hintsFor(document: vscode.TextDocument, blocks: Block[]): vscode.InlayHint[] {
  const hints: vscode.InlayHint[] = [];
  let isStart = true;
  for (const block of blocks) {
    const range = asRange(block.range);
    const isStop: boolean = !isStart && range.isEmpty;
    const hint = isStart
      ? new vscode.InlayHint(placeOfStart(document, range), `ℓ${block.label} start`)
      : new vscode.InlayHint(range.end, `ℓ${block.label}${isStop ? " stop" : ""}`);
    hint.paddingLeft = true;
    hints.push(hint);
    isStart = isStop;
  }
  return hints;
}

/** As in the source: after a procedure's parameters, or on the blank line above the leading statements. */
function placeOfStart(document: vscode.TextDocument, { end, isEmpty }: vscode.Range): vscode.Position {
  if (isEmpty) {
    return end.line > 0 && document.lineAt(end.line - 1).text === ""
      ? new vscode.Position(end.line - 1, 0)
      : end;
  }
  const parameters = /^\s*\([^()]*\)/.exec(document.lineAt(end).text.slice(end.character));
  return end.translate(0, parameters?.[0].length);
}

function markPosition(documents: InverseDocuments, runs: Runs): vscode.Disposable {
  const marks = new BlockMarks();
  /** The user may scroll away from a stop that has been shown once. */
  const revealed = new WeakMap<vscode.TextEditor, Stop>();
  const markIn = (editor: vscode.TextEditor): void => {
    const inversion = documents.inversionIn(editor.document);
    const stop = inversion && runs.stopIn(inversion.source);
    const markOf = (role: Role): Mark | undefined => {
      const block = stop?.inverse ? inversion?.blocks.find(({ label }) => label === stop[role]) : undefined;
      return block && { range: asRange(block.range), caption: `◂ ${role}`, captionPlace: "end of the line" };
    };
    marks.place(editor, markOf);
    const next = markOf("next");
    if (stop && next && revealed.get(editor) !== stop) {
      revealed.set(editor, stop);
      // Revealing the block itself would also scroll sideways, and cut off the start of every line.
      const lineStart = next.range.start.with({ character: 0 });
      editor.revealRange(
        new vscode.Range(lineStart, lineStart),
        vscode.TextEditorRevealType.InCenterIfOutsideViewport,
      );
    }
  };
  const update = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      if (editor.document.uri.scheme === INVERSE_SCHEME) {
        markIn(editor);
      }
    }
  };
  return vscode.Disposable.from(
    marks,
    runs.onDidChange(update),
    documents.onDidInvert(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
}
