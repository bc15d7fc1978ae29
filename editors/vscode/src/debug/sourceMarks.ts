// Shows the program counter in the program's own text.

import * as vscode from "vscode";
import { shorten } from "../../webview/views/wording";
import { isServed } from "../documents";
import { BlockMarks, type Mark, type Role } from "./blockMarks";
import type { Stop } from "./protocol";
import type { Runs } from "./runs";

/** Only a `stop` block, and the `start` of the leading statements, have no text to point at. */
const TEXTLESS_CAPTIONS = { last: "last: start", next: "next: stop" };
const LONGEST_TEXT_CHARACTERS = 60;

export function markSource(runs: Runs): vscode.Disposable {
  const marks = new BlockMarks();
  const update = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      if (isServed(editor.document)) {
        const stop = runs.stopIn(editor.document);
        marks.place(editor, (role) => stop && markOf(stop, role));
      }
    }
  };
  return vscode.Disposable.from(
    marks,
    runs.onDidChange(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
}

function markOf(stop: Stop, role: Role): Mark {
  const { line, column, endLine, endColumn } = stop[`${role}Range`];
  const range = new vscode.Range(line - 1, column - 1, endLine - 1, endColumn - 1);
  if (!stop.inverse) {
    return {
      range,
      caption: range.isEmpty ? TEXTLESS_CAPTIONS[role] : `◂ ${role}`,
      captionPlace: "end of the line",
    };
  }
  // Within an uncall the text is not what runs, so the caption says what does, where it cannot be missed.
  const shown = shorten(stop[`${role}Text`] ?? "(inverted)", LONGEST_TEXT_CHARACTERS);
  return { range, caption: `◂ ${role}: ℓ${stop[role]} ${shown}`, captionPlace: "after the block" };
}
