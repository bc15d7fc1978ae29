// Opens the Variables view and the Debug Console when they have something to show, unless the user has said when.

import * as vscode from "vscode";
import type { AdapterMessage } from "./protocol";

/** Launch arguments that hold the console back. Empty, it would take a third of a laptop's screen. */
export function consoleOptions(given: vscode.DebugConfiguration): object {
  const setting = vscode.workspace.getConfiguration("debug").get("internalConsoleOptions");
  if (given.internalConsoleOptions !== undefined || setting !== "openOnFirstSessionStart") {
    return {};
  }
  return { internalConsoleOptions: "neverOpen", opensConsoleOnOutput: true };
}

export function openPanesWhenNeeded(): vscode.Disposable {
  return vscode.debug.registerDebugAdapterTrackerFactory("janus", {
    createDebugAdapterTracker({ configuration }): vscode.DebugAdapterTracker {
      let awaitsOutput = configuration.opensConsoleOnOutput === true;
      // VS Code takes only a breakpoint for a break, and not a fault or either end of the run.
      let awaitsStop = vscode.workspace.getConfiguration("debug").get("openDebug") === "openOnDebugBreak";
      return {
        onDidSendMessage({ event, body }: AdapterMessage): void {
          if (event === "stopped" && awaitsStop) {
            awaitsStop = false;
            open("workbench.debug.action.focusVariablesView");
          } else if (event === "output" && awaitsOutput) {
            // While debugging, the editor shows a fault itself.
            const isFault = (body as { category?: string }).category === "stderr";
            if (!isFault || configuration.noDebug === true) {
              awaitsOutput = false;
              open("workbench.panel.repl.view.focus");
            }
          }
        },
      };
    },
  });
}

function open(focusCommand: string): void {
  void vscode.commands.executeCommand(focusCommand, { preserveFocus: true });
}
