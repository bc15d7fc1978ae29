import type * as vscode from "vscode";
import { openPanesWhenNeeded } from "./debug/panes";
import { registerLaunching } from "./debug/launch";
import { registerMoves } from "./debug/moves";
import { Runs } from "./debug/runs";
import { markSource } from "./debug/sourceMarks";
import { showStepInStatusBar } from "./debug/statusBar";
import { registerGraph } from "./graph/command";
import { registerHintToggle } from "./hints";
import { Hosts } from "./host";
import { registerInverseView } from "./inverse/view";
import { Server } from "./server";
import { registerStory } from "./story/view";
import { registerWalkthrough } from "./walkthrough";

let server: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const hosts = new Hosts(context.extensionUri);
  server = new Server(hosts);
  const runs = new Runs();
  context.subscriptions.push(
    server,
    runs,
    registerLaunching(context, server, hosts),
    registerMoves(),
    openPanesWhenNeeded(),
    markSource(runs),
    showStepInStatusBar(runs),
    registerGraph(context.extensionUri, server, runs),
    registerStory(context.extensionUri, runs),
    registerInverseView(server, runs),
    registerHintToggle(context.globalState),
    registerWalkthrough(context, runs),
  );
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
