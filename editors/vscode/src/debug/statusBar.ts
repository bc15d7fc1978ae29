// Keeps the step and the configuration in view, whichever views are open.

import * as vscode from "vscode";
import { formatControlStack, formatCount, shorten } from "../../webview/views/wording";
import type { Runs } from "./runs";

const LONGEST_PART_CHARACTERS = 40;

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
    const { step, last, next, nextText, inverse, rule, direction } = run.configuration;
    const stack = formatControlStack(run.configuration);
    // Within an uncall the editor's text is not what runs, and a narrow editor has no room to say so.
    const nextBlock =
      inverse && nextText ? `ℓ${next} ${shorten(nextText, LONGEST_PART_CHARACTERS)}` : `ℓ${next}`;
    item.text = run.isMoving
      ? "$(loading~spin) Running"
      : withoutIcons(
          `Step ${formatCount(step)} · ℓ${last} → ${nextBlock} · π = ${shorten(stack, LONGEST_PART_CHARACTERS)}`,
        );
    item.tooltip = [
      rule === null ? "No rule has been applied yet" : `The last rule: ${rule}, ${direction}`,
      `The control stack, top first: ${stack}`,
      "Click to go to another step.",
    ].join("\n");
    item.show();
  };
  return vscode.Disposable.from(item, runs.onDidChange(update));
}

/** The status bar reads `$(name)` as an icon, and a program may print such a text. */
function withoutIcons(text: string): string {
  return text.replaceAll("$(", "\\$(");
}
