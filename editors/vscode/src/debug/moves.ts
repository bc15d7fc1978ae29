// The moves that VS Code has no command for.

import * as vscode from "vscode";
import { asSentence, messageOf, withoutLinks } from "../errors";
import { placeInFrame, placeInView, textAtCursor, type VariableArgument } from "./places";

export function registerMoves(): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand("janus.stepBackInto", () => move("janus/stepBackIn", {})),
    vscode.commands.registerCommand("janus.stepBackOut", () => move("janus/stepBackOut", {})),
    vscode.commands.registerCommand("janus.goToStep", askForStep),
    vscode.commands.registerCommand("janus.goToLastChange", (argument: VariableArgument) =>
      move("janus/lastChange", placeInView(argument)),
    ),
    vscode.commands.registerCommand("janus.goToLastChangeAtCursor", goToLastChangeAtCursor),
    vscode.commands.registerCommand("janus.goToLastChangeOfNextBlock", () => move("janus/lastChange", {})),
  );
}

export function goToStep(step: number): Promise<"moving" | "refused"> {
  return move("janus/goto", { step });
}

async function askForStep(): Promise<void> {
  // Steps are shown with commas, so they may be typed with them.
  const digitsOf = (text: string): string => text.trim().replaceAll(",", "");
  const answer = await vscode.window.showInputBox({
    prompt: "The step to go to, ignoring breakpoints",
    validateInput: (text): string | undefined =>
      /^-?\d{1,15}$/.test(digitsOf(text)) ? undefined : "Type a whole number.",
  });
  if (answer !== undefined) {
    await goToStep(Number(digitsOf(answer)));
  }
}

async function goToLastChangeAtCursor(): Promise<void> {
  const text = textAtCursor();
  if (text === undefined) {
    void vscode.window.showWarningMessage("Put the cursor on a variable, or select a cell such as a[i].");
    return;
  }
  await move("janus/lastChange", placeInFrame(text));
}

async function move(request: string, parameters: object): Promise<"moving" | "refused"> {
  try {
    await vscode.debug.activeDebugSession?.customRequest(request, parameters);
    return "moving";
  } catch (error) {
    void vscode.window.showWarningMessage(withoutLinks(asSentence(messageOf(error))));
    return "refused";
  }
}
