// Marks both halves of the program counter in an editor: the last block and the next.

import * as vscode from "vscode";

export type Role = "last" | "next";

export interface Mark {
  range: vscode.Range;
  caption: string;
  /** At the end of the line it follows the hints and the values, and may be out of view. */
  captionPlace: "after the block" | "end of the line";
}

export class BlockMarks implements vscode.Disposable {
  private readonly marks = { last: new BlockMark("last"), next: new BlockMark("next") };

  place(editor: vscode.TextEditor, markFor: (role: Role) => Mark | undefined): void {
    this.marks.last.place(editor, markFor("last"));
    this.marks.next.place(editor, markFor("next"));
  }

  dispose(): void {
    this.marks.last.dispose();
    this.marks.next.dispose();
  }
}

class BlockMark implements vscode.Disposable {
  private readonly outline: vscode.TextEditorDecorationType;
  private readonly caption = vscode.window.createTextEditorDecorationType({});
  private readonly color: vscode.ThemeColor;

  constructor(private readonly role: Role) {
    this.color = new vscode.ThemeColor(`janus.${role}BlockBorder`);
    this.outline = vscode.window.createTextEditorDecorationType({
      backgroundColor: new vscode.ThemeColor(`janus.${role}BlockBackground`),
      border: "1px solid",
      borderColor: this.color,
      borderRadius: "3px",
      overviewRulerColor: this.color,
    });
  }

  place(editor: vscode.TextEditor, mark: Mark | undefined): void {
    editor.setDecorations(this.outline, mark && !mark.range.isEmpty ? [mark.range] : []);
    editor.setDecorations(this.caption, mark ? [this.captionFor(editor.document, mark)] : []);
  }

  dispose(): void {
    this.outline.dispose();
    this.caption.dispose();
  }

  private captionFor(document: vscode.TextDocument, mark: Mark): vscode.DecorationOptions {
    const caption = { contentText: mark.caption, color: this.color, margin: "0 0 0 1ch" };
    if (mark.captionPlace === "after the block" && !mark.range.isEmpty) {
      return { range: mark.range, renderOptions: { after: caption } };
    }
    const lineEnd = document.validatePosition(mark.range.end.with({ character: Number.MAX_SAFE_INTEGER }));
    // Where both are on one line, the last comes first.
    const renderOptions = this.role === "last" ? { before: caption } : { after: caption };
    return { range: new vscode.Range(lineEnd, lineEnd), renderOptions };
  }
}
