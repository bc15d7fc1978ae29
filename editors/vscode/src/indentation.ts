// Keeps the new line in step with the one that Enter has finished, which the server may have moved.

import * as vscode from "vscode";

/** VS Code has indented the new line by the finished one as it was typed: a bare `fi`, say, still in its branch. */
export function withNewLineIndented(
  document: vscode.TextDocument,
  cursor: vscode.Position,
  edits: vscode.TextEdit[],
): vscode.TextEdit[] {
  if (cursor.line === 0 || edits.some(({ range }) => range.end.line >= cursor.line)) {
    return edits;
  }
  const finished = document.lineAt(cursor.line - 1);
  if (finished.isEmptyOrWhitespace) {
    return finished.text === "" || edits.length > 0 ? edits : [vscode.TextEdit.delete(finished.range)];
  }
  const before = indentationOf(finished);
  const edit = edits.find(({ range }) => before.contains(range));
  const next = indentationOf(document.lineAt(cursor.line));
  const [oldIndent, nextIndent] = [document.getText(before), document.getText(next)];
  if (!edit || !nextIndent.startsWith(oldIndent)) {
    return edits;
  }
  const newIndent =
    oldIndent.slice(0, edit.range.start.character) + edit.newText + oldIndent.slice(edit.range.end.character);
  return [...edits, vscode.TextEdit.replace(next, newIndent + nextIndent.slice(oldIndent.length))];
}

function indentationOf(line: vscode.TextLine): vscode.Range {
  return new vscode.Range(line.lineNumber, 0, line.lineNumber, line.firstNonWhitespaceCharacterIndex);
}
