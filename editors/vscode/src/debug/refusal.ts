// What the user sees when the adapter refuses to launch a program.

import * as vscode from "vscode";
import { openProgram, showDocument } from "../documents";
import { asSentence, withoutLinks } from "../errors";

/** Nothing if the program was refused for some other reason than errors in its text. */
export function firstErrorIn(problem: string): vscode.Position | undefined {
  const place = /^The program has errors.*?:(\d+):(\d+): /is.exec(problem);
  return place ? new vscode.Position(Number(place[1]) - 1, Number(place[2]) - 1) : undefined;
}

export async function reportRefusal(program: string, problem: string): Promise<void> {
  const position = firstErrorIn(problem);
  if (position) {
    const document = await openProgram(program);
    await showDocument(document, new vscode.Range(position, position));
    if (hasErrorOn(document, position.line)) {
      await vscode.commands.executeCommand("editor.action.marker.next");
      void vscode.window.showWarningMessage("Not started: there are errors. F8 goes to the next.");
      return;
    }
  }
  void vscode.window.showErrorMessage(withoutLinks(asSentence(problem)));
}

/** It may have none: a launch can choose another dialect than the editor does. */
function hasErrorOn(document: vscode.TextDocument, line: number): boolean {
  return vscode.languages
    .getDiagnostics(document.uri)
    .some(({ severity, range }) => severity === vscode.DiagnosticSeverity.Error && range.start.line === line);
}
