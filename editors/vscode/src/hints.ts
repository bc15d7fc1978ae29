// The command that turns the inline labels and edges off and on.

import * as vscode from "vscode";

const HIDDEN_HINTS = "hiddenHints";

interface Hints {
  labels: boolean;
  edges: string;
}

const DEFAULT: Hints = { labels: true, edges: "jumps" };
const NONE: Hints = { labels: false, edges: "none" };

export function registerHintToggle(memory: vscode.Memento): vscode.Disposable {
  return vscode.commands.registerCommand("janus.toggleHints", async (): Promise<void> => {
    const current = vscode.workspace.getConfiguration("janus").get("inlayHints", DEFAULT);
    if (current.labels || current.edges !== NONE.edges) {
      await memory.update(HIDDEN_HINTS, { labels: current.labels, edges: current.edges });
      await show(NONE);
    } else {
      await show(memory.get(HIDDEN_HINTS, DEFAULT));
    }
  });
}

async function show(hints: Hints): Promise<void> {
  const settings = vscode.workspace.getConfiguration("janus.inlayHints");
  for (const key of ["labels", "edges"] as const) {
    // The workspace's value, if there is one, would hide a change to the user's.
    if (settings.inspect(key)?.workspaceValue === undefined) {
      await settings.update(
        key,
        hints[key] === DEFAULT[key] ? undefined : hints[key],
        vscode.ConfigurationTarget.Global,
      );
    } else {
      await settings.update(key, hints[key], vscode.ConfigurationTarget.Workspace);
    }
  }
}
