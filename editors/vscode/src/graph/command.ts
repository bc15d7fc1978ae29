// The command that opens the one graph panel.

import * as vscode from "vscode";
import type { Runs } from "../debug/runs";
import { type CommandArgument, targetOf } from "../documents";
import type { Server } from "../server";
import { GraphPanel } from "./panel";

export function registerGraph(extension: vscode.Uri, server: Server, runs: Runs): vscode.Disposable {
  let panel: GraphPanel | undefined;
  return vscode.commands.registerCommand(
    "janus.showGraph",
    async (argument: CommandArgument): Promise<void> => {
      const target = await targetOf(argument ?? runs.active?.document.uri);
      if (panel?.isOpen) {
        panel.show(target);
      } else {
        panel = new GraphPanel(extension, server, runs, target);
      }
    },
  );
}
