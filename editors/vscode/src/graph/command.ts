// Opens the one graph panel, restores it after a reload, and has the commands that are about it.

import * as vscode from "vscode";
import { launch } from "../debug/launch";
import type { Runs } from "../debug/runs";
import { type CommandArgument, documentInView, targetOf } from "../documents";
import type { Server } from "../server";
import type { GraphMemory } from "./messages";
import { GraphPanel, type GraphTarget } from "./panel";

const VIEW_TYPE = "janus.graph";

export function registerGraph(extension: vscode.Uri, server: Server, runs: Runs): vscode.Disposable {
  let panel: GraphPanel | undefined;

  const show = async (argument: CommandArgument): Promise<void> => {
    const target = await targetOf(argument ?? runs.active?.document.uri);
    if (panel?.isOpen) {
      panel.show(target);
      return;
    }
    // After a reload, a tab that is behind another is restored only when it is shown.
    await vscode.window.tabGroups.close(graphTabs(), true);
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const pane = vscode.window.createWebviewPanel(VIEW_TYPE, "Graph", place);
    panel = new GraphPanel(pane, extension, server, runs, target);
  };

  const restore = async (pane: vscode.WebviewPanel, memory: GraphMemory | undefined): Promise<void> => {
    const target = await rememberedTarget(memory);
    if (target && !panel?.isOpen) {
      panel = new GraphPanel(pane, extension, server, runs, target);
    } else {
      pane.dispose();
    }
  };

  return vscode.Disposable.from(
    vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, { deserializeWebviewPanel: restore }),
    vscode.commands.registerCommand("janus.showGraph", show),
    vscode.commands.registerCommand("janus.saveGraph", () => panel?.save()),
    // For F5 and Ctrl+F5. With the focus in a webview, VS Code cannot tell which debugger is meant.
    vscode.commands.registerCommand("janus.startFromGraph", (options?: { noDebug: boolean }) =>
      launch(panel?.source, options ?? {}),
    ),
  );
}

function graphTabs(): vscode.Tab[] {
  const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
  return tabs.filter(
    ({ input }) => input instanceof vscode.TabInputWebview && input.viewType.endsWith(VIEW_TYPE),
  );
}

/** If the file has gone, the one in view will do. */
async function rememberedTarget(memory: GraphMemory | undefined): Promise<GraphTarget | undefined> {
  if (memory) {
    const document = await vscode.workspace
      .openTextDocument(vscode.Uri.parse(memory.uri))
      .then(undefined, (): undefined => undefined);
    if (document) {
      return { document, procedure: memory.procedure, inverse: memory.inverse };
    }
  }
  const document = await documentInView();
  return document && { document, procedure: undefined };
}
