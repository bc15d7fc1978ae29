// Marks both halves of the program counter in the editor: the last block and the next.

import * as vscode from "vscode";
import type { SourceRange } from "./protocol";
import type { Runs } from "./runs";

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
  private readonly caption: vscode.TextEditorDecorationType;

  constructor(private readonly role: "last" | "next") {
    const color = new vscode.ThemeColor(`janus.${role}BlockBorder`);
    this.outline = vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor(`janus.${role}BlockBackground`),
      border: "1px solid",
      borderColor: color,
      borderRadius: "3px",
      overviewRulerColor: color,
    });
    this.caption = vscode.window.createTextEditorDecorationType({ after: { color, margin: "0 0 0 1ch" } });
  }

  place(editor: vscode.TextEditor, block: SourceRange | undefined): void {
    if (!block) {
      editor.setDecorations(this.outline, []);
      editor.setDecorations(this.caption, []);
      return;
    }
    const range = new vscode.Range(block.line - 1, block.column - 1, block.endLine - 1, block.endColumn - 1);
    const lineEnd = editor.document.validatePosition(range.end.with({ character: Number.MAX_SAFE_INTEGER }));
    // A procedure's `stop` block has no text to outline.
    const contentText = range.isEmpty ? `◂ ${this.role}: stop` : `◂ ${this.role}`;
    editor.setDecorations(this.outline, range.isEmpty ? [] : [range]);
    editor.setDecorations(this.caption, [
      { range: new vscode.Range(lineEnd, lineEnd), renderOptions: { after: { contentText } } },
    ]);
  }

  dispose(): void {
    this.outline.dispose();
    this.caption.dispose();
  }
}
