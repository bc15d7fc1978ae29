// Marks both halves of the program counter in the editor: the last block and the next.

import * as vscode from "vscode";
import type { SourceRange } from "./protocol";
import type { Runs } from "./runs";

const TEXTLESS_CAPTIONS = { last: "last: start", next: "next: stop" };

export function markBlocks(runs: Runs): vscode.Disposable {
  const last = new BlockMark("last");
  const next = new BlockMark("next");
  const update = (): void => {
    const run = runs.active;
    for (const editor of vscode.window.visibleTextEditors) {
      const stop =
        run?.document === editor.document && !run.isMoving && !run.isEdited ? run.configuration : undefined;
      last.place(editor, stop?.lastRange);
      next.place(editor, stop?.nextRange);
    }
  };
  return vscode.Disposable.from(
    last,
    next,
    runs.onDidChange(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
}

class BlockMark implements vscode.Disposable {
  private readonly outline: vscode.TextEditorDecorationType;
  private readonly caption = vscode.window.createTextEditorDecorationType({});
  private readonly color: vscode.ThemeColor;

  constructor(private readonly role: "last" | "next") {
    this.color = new vscode.ThemeColor(`janus.${role}BlockBorder`);
    this.outline = vscode.window.createTextEditorDecorationType({
      // VS Code shades the next block itself.
      backgroundColor: role === "last" ? new vscode.ThemeColor("janus.lastBlockBackground") : undefined,
      border: "1px solid",
      borderColor: this.color,
      borderRadius: "3px",
      overviewRulerColor: this.color,
    });
  }

  place(editor: vscode.TextEditor, block: SourceRange | undefined): void {
    const range =
      block && new vscode.Range(block.line - 1, block.column - 1, block.endLine - 1, block.endColumn - 1);
    editor.setDecorations(this.outline, range && !range.isEmpty ? [range] : []);
    editor.setDecorations(this.caption, range ? [this.captionFor(editor.document, range)] : []);
  }

  dispose(): void {
    this.outline.dispose();
    this.caption.dispose();
  }

  private captionFor(document: vscode.TextDocument, block: vscode.Range): vscode.DecorationOptions {
    const lineEnd = document.validatePosition(block.end.with({ character: Number.MAX_SAFE_INTEGER }));
    // Only a `stop` block, and the `start` of the leading statements, have no text to point at.
    const contentText = block.isEmpty ? TEXTLESS_CAPTIONS[this.role] : `◂ ${this.role}`;
    const caption = { contentText, color: this.color, margin: "0 0 0 1ch" };
    // Where both are on one line, the last comes first.
    const renderOptions = this.role === "last" ? { before: caption } : { after: caption };
    return { range: new vscode.Range(lineEnd, lineEnd), renderOptions };
  }
}
