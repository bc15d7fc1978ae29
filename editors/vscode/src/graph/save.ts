// Saving a graph as a file that stands alone, in the drawing's own colours.

import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";
import { messageOf, withoutLinks } from "../errors";
import type { Graph } from "../server";

export async function saveGraph(source: vscode.Uri, { procedure, inverse, content }: Graph): Promise<void> {
  const folder =
    source.scheme === "untitled"
      ? (vscode.workspace.workspaceFolders?.[0]?.uri ?? vscode.Uri.file(homedir()))
      : vscode.Uri.joinPath(source, "..");
  const name = `${path.posix.parse(source.path).name}-${procedure}${inverse ? "-inverse" : ""}.svg`;
  const file = await vscode.window.showSaveDialog({
    title: "Save the Graph",
    defaultUri: vscode.Uri.joinPath(folder, name),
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
