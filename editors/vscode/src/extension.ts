import type * as vscode from "vscode";
import { markBlocks } from "./debug/blockMarks";
import { registerLaunching } from "./debug/launch";
import { registerMoves } from "./debug/moves";
import { Runs } from "./debug/runs";
import { registerGraph } from "./graph/command";
import { registerHintToggle } from "./hints";
import { registerInverseView } from "./inverse";
import { Server } from "./server";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  server = new Server(context.extensionUri);
  const runs = new Runs();
  context.subscriptions.push(
    server,
    runs,
    registerLaunching(context.extensionUri),
    registerMoves(),
    markBlocks(runs),
    registerGraph(context.extensionUri, server, runs),
    registerInverseView(server),
    registerHintToggle(context.globalState),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
