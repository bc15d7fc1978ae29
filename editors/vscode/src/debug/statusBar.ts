// Keeps the step and the configuration in view, whichever views are open.

import * as vscode from "vscode";
import { formatControlStack, formatCount } from "../../webview/views/wording";
import type { Runs } from "./runs";

const LONGEST_STACK_CHARACTERS = 48;

export function showStepInStatusBar(runs: Runs): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("step", vscode.StatusBarAlignment.Left);
  item.name = "Janus Step";
  item.command = "janus.goToStep";
  const update = (): void => {
    const run = runs.active;
    if (!run) {
      item.hide();
      return;
    }
    const { step, last, next, rule, direction } = run.configuration;
    const stack = formatControlStack(run.configuration);
    const shortStack =
      stack.length > LONGEST_STACK_CHARACTERS ? `${stack.slice(0, LONGEST_STACK_CHARACTERS)}…` : stack;
    item.text = run.isMoving
      ? "$(loading~spin) Running"
      : `Step ${formatCount(step)} · ℓ${last} → ℓ${next} · π = ${shortStack}`;
    item.tooltip = [
      rule === null ? "No rule has been applied yet" : `The last rule: ${rule}, ${direction}`,
      `The control stack, top first: ${stack}`,
      "Click to go to another step.",
    ].join("\n");
    item.show();
  };
  return vscode.Disposable.from(item, runs.onDidChange(update));
}
