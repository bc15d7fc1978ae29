// Starting a run: F5 with or without a launch.json, and the commands behind the code lenses.

import { platform } from "#platform";
import * as vscode from "vscode";
import { type CommandArgument, documentInView, showDocument, targetOf } from "../documents";
import { messageOf, withoutLinks } from "../errors";
import type { Hosts } from "../host";
import type { Host } from "../hosts/connection";
import type { Server } from "../server";
import { fileName } from "../uris";
import { consoleOptions } from "./panes";
import { Interview } from "./inputs";
import type { LaunchArguments, Values } from "./protocol";
import { firstErrorIn, reportRefusal } from "./refusal";
import { refusalOf } from "./rehearsal";
import { Relay } from "./relay";

const WITHOUT_DEBUGGING = { noDebug: true, internalConsoleOptions: "openOnSessionStart" };

/** By command, what it adds to the launch arguments. */
const LAUNCH_COMMANDS = {
  "janus.run": WITHOUT_DEBUGGING,
  "janus.runBackward": { ...WITHOUT_DEBUGGING, backward: true },
  "janus.debug": { stopOnEntry: true },
  "janus.debugBackward": { backward: true },
  "janus.debugFromEnd": { startAt: "end" },
};

/** An input that refutes a procedure. Only a broken clause has a step, since a fault stops the run anyway. */
interface FailingInput {
  uri: string;
  entry?: string;
  values: Values;
  input?: string;
  step?: number;
  message?: string;
}

export function registerLaunching(
  context: vscode.ExtensionContext,
  server: Server,
  hosts: Hosts,
): vscode.Disposable {
  const launcher = new Launcher(context, server, hosts);
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider("janus", launcher),
    vscode.debug.registerDebugAdapterDescriptorFactory("janus", launcher),
    vscode.commands.registerCommand("janus.debugInput", debugInput),
    ...Object.entries(LAUNCH_COMMANDS).map(([name, options]) =>
      vscode.commands.registerCommand(name, (argument: CommandArgument) => launch(argument, options)),
    ),
  );
}

export async function launch(argument: CommandArgument, options: object): Promise<void> {
  const { document, procedure } = await targetOf(argument);
  const configuration = await configurationFor(document);
  if (configuration) {
    const folder = vscode.workspace.getWorkspaceFolder(document.uri);
    const name = procedure === undefined ? configuration.name : `${procedure} in ${configuration.name}`;
    await vscode.debug.startDebugging(folder, { ...configuration, name, entry: procedure, ...options });
  }
}

function debugInput(failing: FailingInput): Promise<void> {
  const { values, input, step, message } = failing;
  return launch(failing, { values, input, startAt: step ?? "end", failure: message, askForValues: false });
}

/** The adapter reads files, so an untitled document is saved first. Nothing if the user declines. */
async function configurationFor(
  document: vscode.TextDocument,
): Promise<vscode.DebugConfiguration | undefined> {
  if (document.isUntitled) {
    await showDocument(document);
  }
  const file = document.isUntitled ? await vscode.workspace.save(document.uri) : document.uri;
  if (!file) {
    return undefined;
  }
  return {
    type: "janus",
    request: "launch",
    name: fileName(file),
    program: placeOf(file),
    askForValues: true,
  };
}

function placeOf(uri: vscode.Uri): string {
  return platform.isOnDisk(undefined, uri.toString()) ? uri.fsPath : uri.toString();
}

class Launcher implements vscode.DebugConfigurationProvider, vscode.DebugAdapterDescriptorFactory {
  /** Found for the launch under way. */
  private host: Host | undefined;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly server: Server,
    private readonly hosts: Hosts,
  ) {}

  async resolveDebugConfiguration(
    _folder: vscode.WorkspaceFolder | undefined,
    given: vscode.DebugConfiguration,
  ): Promise<vscode.DebugConfiguration | undefined> {
    if (given.program !== undefined) {
      return given;
    }
    const document = await documentInView();
    if (!document) {
      void vscode.window.showErrorMessage(
        'Open a Janus file to debug, or name one as "program" in launch.json.',
      );
      return undefined;
    }
    const configuration = await configurationFor(document);
    const isFromLaunchJson = "request" in (given as object);
    return configuration && { ...configuration, askForValues: !isFromLaunchJson, ...given };
  }

  /** All that can call a launch off is done here, since only here does that cause no second message. */
  async resolveDebugConfigurationWithSubstitutedVariables(
    folder: vscode.WorkspaceFolder | undefined,
    given: vscode.DebugConfiguration,
  ): Promise<vscode.DebugConfiguration | undefined> {
    const launch = withPaths(given, folder);
    if (!launch) {
      return undefined;
    }
    const isOnDisk = platform.isOnDisk(undefined, launch.program);
    const host = await (isOnDisk ? this.hosts.find() : this.hosts.findWebAssembly());
    if (!host) {
      return undefined;
    }
    this.host = host;
    // A task may yet write the program.
    const refusal = given.preLaunchTask === undefined ? await refusalOf(host, launch) : undefined;
    if (refusal !== undefined && firstErrorIn(refusal)) {
      await reportRefusal(launch.program, refusal);
      return undefined;
    }
    const interview = await Interview.prepare(this.server, this.context.workspaceState, launch);
    const answers = interview ? await interview.hold(host) : {};
    return answers && { ...launch, ...answers, ...consoleOptions(given) };
  }

  createDebugAdapterDescriptor(session: vscode.DebugSession): vscode.DebugAdapterDescriptor | undefined {
    return this.host && new vscode.DebugAdapterInlineImplementation(new Relay(this.host, session));
  }
}

function withPaths(
  given: vscode.DebugConfiguration,
  folder: vscode.WorkspaceFolder | undefined,
): (vscode.DebugConfiguration & LaunchArguments) | undefined {
  const program = String(given.program);
  const cwd = typeof given.cwd === "string" ? given.cwd : undefined;
  try {
    return {
      ...given,
      ...platform.resolveLaunch({ program, cwd, workspaceFolder: folder && placeOf(folder.uri) }),
    };
  } catch (error) {
    void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
    return undefined;
  }
}
