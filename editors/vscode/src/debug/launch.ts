// Starting a run: F5 with or without a launch.json, and the commands behind the code lenses.

import * as path from "node:path";
import * as vscode from "vscode";
import { findBinary } from "../binary";
import { type CommandArgument, documentInView, targetOf } from "../documents";

type LaunchArguments = vscode.DebugConfiguration & { program?: unknown; cwd?: unknown };

export function registerLaunching(extension: vscode.Uri): vscode.Disposable {
  const launcher = new Launcher(extension);
  const command = (name: string, options: object): vscode.Disposable =>
    vscode.commands.registerCommand(name, (argument: CommandArgument) => launch(argument, options));
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider("janus", launcher),
    vscode.debug.registerDebugAdapterDescriptorFactory("janus", launcher),
    command("janus.run", { noDebug: true, internalConsoleOptions: "openOnSessionStart" }),
    command("janus.debug", { stopOnEntry: true }),
    command("janus.debugFromEnd", { startAt: "end" }),
  );
}

async function launch(argument: CommandArgument, options: object): Promise<void> {
  const { document, procedure } = await targetOf(argument);
  const configuration = await configurationFor(document);
  if (configuration) {
    const folder = vscode.workspace.getWorkspaceFolder(document.uri);
    await vscode.debug.startDebugging(folder, { ...configuration, entry: procedure, ...options });
  }
}

/** The adapter reads files, so an untitled document is saved first. Nothing if the user declines. */
async function configurationFor(document: vscode.TextDocument): Promise<LaunchArguments | undefined> {
  if (document.isUntitled) {
    await vscode.window.showTextDocument(document);
  }
  const file = document.isUntitled ? await vscode.workspace.save(document.uri) : document.uri;
  return file && { type: "janus", request: "launch", name: path.basename(file.fsPath), program: file.fsPath };
}

class Launcher implements vscode.DebugConfigurationProvider, vscode.DebugAdapterDescriptorFactory {
  private binary = "";

  constructor(private readonly extension: vscode.Uri) {}

  async resolveDebugConfiguration(
    _folder: vscode.WorkspaceFolder | undefined,
    given: LaunchArguments,
  ): Promise<LaunchArguments | undefined> {
    if (given.program !== undefined) {
      return given;
    }
    const document = documentInView();
    if (!document) {
      void vscode.window.showErrorMessage(
        'Open a Janus file to debug, or name one as "program" in launch.json.',
      );
      return undefined;
    }
    const configuration = await configurationFor(document);
    return configuration && { ...configuration, ...given };
  }

  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    given: LaunchArguments,
  ): Promise<LaunchArguments | undefined> {
    // Checked here, since only here can a launch be called off without a second message.
    const binary = await findBinary(this.extension);
    if (binary === undefined) {
      return undefined;
    }
    this.binary = binary;
    const program = String(given.program);
    const cwd = path.resolve(
      folder?.uri.fsPath ?? path.dirname(program),
      typeof given.cwd === "string" ? given.cwd : "",
    );
    return { ...given, cwd, program: path.resolve(cwd, program) };
  }

  createDebugAdapterDescriptor(): vscode.DebugAdapterExecutable {
    return new vscode.DebugAdapterExecutable(this.binary, ["dap"]);
  }
}
