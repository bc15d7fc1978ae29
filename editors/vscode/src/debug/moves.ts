// The moves that VS Code has no command for.

import * as vscode from "vscode";
import { asSentence, messageOf, withoutLinks } from "../errors";

/** What the Variables view gives to the commands in its menu. */
interface VariableArgument {
  container: { variablesReference?: number };
  variable: { name: string };
}

export function registerMoves(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand("janus.stepBackInto", () => move("janus/stepBackIn", {})),
    vscode.commands.registerCommand("janus.stepBackOut", () => move("janus/stepBackOut", {})),
    vscode.commands.registerCommand("janus.goToStep", askForStep),
    vscode.commands.registerCommand("janus.goToLastChange", goToLastChange),
    vscode.commands.registerCommand("janus.goToLastChangeAtCursor", goToLastChangeAtCursor),
    vscode.commands.registerCommand("janus.goToLastChangeOfNextBlock", () => move("janus/lastChange", {})),
  );
}

export function goToStep(step: number): Promise<void> {
  return move("janus/goto", { step });
}

async function askForStep(): Promise<void> {
  const answer = await vscode.window.showInputBox({
    prompt: "The step to go to, ignoring breakpoints",
    validateInput: (text): string | undefined =>
      /^\s*-?\d{1,15}\s*$/.test(text) ? undefined : "Type a whole number.",
  });
  if (answer !== undefined) {
    await goToStep(Number(answer));
  }
}

function goToLastChange({ container, variable }: VariableArgument): Promise<void> {
  return move("janus/lastChange", {
    variablesReference: container.variablesReference,
    name: variable.name,
  });
}

async function goToLastChangeAtCursor(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const range = editor?.selection.isEmpty
    ? editor.document.getWordRangeAtPosition(editor.selection.active)
    : editor?.selection;
  if (!editor || !range) {
    void vscode.window.showWarningMessage("Put the cursor on a variable, or select a cell such as a[i].");
    return;
  }
  const frame = vscode.debug.activeStackItem;
  await move("janus/lastChange", {
    expression: editor.document.getText(range),
    frameId: frame instanceof vscode.DebugStackFrame ? frame.frameId : undefined,
  });
}

async function move(request: string, parameters: object): Promise<void> {
  try {
    await vscode.debug.activeDebugSession?.customRequest(request, parameters);
  } catch (error) {
    void vscode.window.showWarningMessage(withoutLinks(asSentence(messageOf(error))));
  }
}
