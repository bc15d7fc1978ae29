// Saving a graph as a file that stands alone, in the drawing's own colours.

import { platform } from "#platform";
import * as vscode from "vscode";
import { messageOf, withoutLinks } from "../errors";
import type { Graph } from "../server";
import { fileStem } from "../uris";

export async function saveGraph(source: vscode.Uri, { procedure, inverse, content }: Graph): Promise<void> {
  const folder =
    source.scheme === "untitled"
      ? (vscode.workspace.workspaceFolders?.[0]?.uri ?? platform.homeFolder())
      : vscode.Uri.joinPath(source, "..");
  const name = `${fileStem(source)}-${procedure}${inverse ? "-inverse" : ""}.svg`;
  const file = await vscode.window.showSaveDialog({
    title: "Save the Graph",
    defaultUri: folder && vscode.Uri.joinPath(folder, name),
    filters: { SVG: ["svg"] },
  });
  if (!file) {
    return;
  }
  try {
    await vscode.workspace.fs.writeFile(file, new TextEncoder().encode(content));
    void vscode.window.showInformationMessage(
      withoutLinks(`Saved ${vscode.workspace.asRelativePath(file)}.`),
    );
  } catch (error) {
    void vscode.window.showErrorMessage(withoutLinks(`The graph was not saved: ${messageOf(error)}`));
  }
}
