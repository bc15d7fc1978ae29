// The buttons of the walkthrough. Each works whatever was pressed before it.

import { platform } from "#platform";
import * as vscode from "vscode";
import { launch } from "./debug/launch";
import { goToStep } from "./debug/moves";
import type { Runs } from "./debug/runs";
import { editorsOf } from "./documents";

const SAMPLE = "pile.ja";
/** The steps of the sample that the walkthrough's text describes. */
const INSIDE_LOOP = 5;
const AFTER_SECOND_PUSH = 12;

export function registerWalkthrough(context: vscode.ExtensionContext, runs: Runs): vscode.Disposable {
  const debugTo = async (step: number): Promise<void> => {
    const sample = await openSample(context);
    if (runs.active?.document !== sample) {
      await launch(sample.uri, { stopOnEntry: true });
      await firstStop(runs, sample);
    }
    if (runs.active?.document === sample) {
      await goToStep(step);
    }
  };
  return vscode.Disposable.from(
    vscode.commands.registerCommand("janus.showWalkthrough", () =>
      vscode.commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#tour`),
    ),
    vscode.commands.registerCommand("janus.tour.openSample", async () => {
      await openSample(context);
    }),
    vscode.commands.registerCommand("janus.tour.enterLoop", () => debugTo(INSIDE_LOOP)),
    vscode.commands.registerCommand("janus.tour.fillStack", () => debugTo(AFTER_SECOND_PUSH)),
    vscode.commands.registerCommand("janus.tour.stepBack", async () => {
      if (runs.active?.document.uri.fsPath !== sampleCopy(context).fsPath) {
        await debugTo(AFTER_SECOND_PUSH);
      }
      await vscode.commands.executeCommand("workbench.action.debug.stepBack");
    }),
  );
}

/** A copy, so that the user can edit it. */
function sampleCopy(context: vscode.ExtensionContext): vscode.Uri {
  return vscode.Uri.joinPath(platform.storageFolder(context), SAMPLE);
}

async function openSample(context: vscode.ExtensionContext): Promise<vscode.TextDocument> {
  const { fs } = vscode.workspace;
  const copy = sampleCopy(context);
  const exists = await fs.stat(copy).then(Boolean, () => false);
  if (!exists) {
    await fs.writeFile(
      copy,
      await fs.readFile(vscode.Uri.joinPath(context.extensionUri, "walkthrough", SAMPLE)),
    );
  }
  const document = await vscode.workspace.openTextDocument(copy);
  const viewColumn = editorsOf(document)[0]?.viewColumn ?? vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(document, { viewColumn, preview: false });
  return document;
}

/** Also ends if the launch was refused, as it is when the user has broken the sample. */
function firstStop(runs: Runs, sample: vscode.TextDocument): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (runs.active?.document === sample || !vscode.debug.activeDebugSession) {
        subscription.dispose();
        resolve();
      }
    };
    const subscription = runs.onDidChange(check);
    check();
  });
}
