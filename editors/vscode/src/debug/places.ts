// The variable or cell that a command is about.

import * as vscode from "vscode";
import { placeAround } from "./placeText";
import type { Place } from "./protocol";

/** What the Variables and Watch views give to the commands in their menus. */
export interface VariableArgument {
  container: { variablesReference?: number; expression?: string };
  variable: { name: string; evaluateName?: string };
}

export function placeInView({ container, variable }: VariableArgument): Place {
  if (container.variablesReference === undefined) {
    return placeInFrame(container.expression ?? variable.name);
  }
  return { variablesReference: container.variablesReference, name: variable.name };
}

/** Its names are looked up in the frame that the user has selected. */
export function placeInFrame(expression: string): Place {
  const frame = vscode.debug.activeStackItem;
  return { expression, frameId: frame instanceof vscode.DebugStackFrame ? frame.frameId : undefined };
}

/** The selection, or else the variable under the cursor with its indices. */
export function textAtCursor(): string | undefined {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== "janus") {
    return undefined;
  }
  const { document, selection } = editor;
  if (!selection.isEmpty) {
    return document.getText(selection).trim();
  }
  const word = document.getWordRangeAtPosition(selection.active);
  return word && placeAround(document.lineAt(word.start).text, word.start.character, word.end.character);
}
