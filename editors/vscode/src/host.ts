// The one place that chooses what runs the server and the adapter: the native binary, or else the WebAssembly.

import { platform } from "#platform";
import * as vscode from "vscode";
import { messageOf, withoutLinks } from "./errors";
import type { Host } from "./hosts/connection";
import { withFallback } from "./hosts/fallback";
import { loadWebAssembly } from "./hosts/webAssembly";
import type { Binary } from "./platform/platform";

/** Each search tells the user, and gives nothing, if there is nothing to run them with. */
export class Hosts {
  private webAssembly: Promise<Host> | undefined;
  /** The binaries whose failure the user has been told of. Each is still tried, since it may have been mended. */
  private readonly reported = new Set<string>();

  constructor(private readonly extension: vscode.Uri) {}

  async find(): Promise<Host | undefined> {
    const binary = platform.findBinary(this.extension);
    if (!binary) {
      return this.findWebAssembly();
    }
    const problem = await binary.findProblem();
    if (problem !== undefined) {
      return this.fallBack(binary, problem);
    }
    return withFallback(binary, (cause) => this.fallBack(binary, `ended at once (${cause})`));
  }

  /** Only this host can read files that are not on a disk. */
  async findWebAssembly(): Promise<Host | undefined> {
    try {
      return await this.loadOnce();
    } catch (error) {
      const advice = "Install the extension again, or name a binary in the setting janus.path.";
      void showError(`Janus cannot load its WebAssembly (${messageOf(error)}). ${advice}`);
      return undefined;
    }
  }

  private async fallBack(binary: Binary, problem: string): Promise<Host | undefined> {
    const failure = binary.isBundled
      ? `The bundled Janus binary ${problem}.`
      : `The Janus binary "${binary.file}" ${problem}. Correct the setting janus.path, or clear it.`;
    let host;
    try {
      host = await this.loadOnce();
    } catch (error) {
      void showError(`${failure} The WebAssembly cannot stand in for it (${messageOf(error)}).`);
      return undefined;
    }
    if (!this.reported.has(binary.file)) {
      this.reported.add(binary.file);
      void showWarning(`${failure} Janus runs as WebAssembly instead, which is slower.`);
    }
    return host;
  }

  private async loadOnce(): Promise<Host> {
    this.webAssembly ??= loadWebAssembly(this.extension);
    try {
      return await this.webAssembly;
    } catch (error) {
      this.webAssembly = undefined;
      throw error;
    }
  }
}

const OPEN_SETTING = "Open Setting";

async function showError(message: string): Promise<void> {
  await follow(await vscode.window.showErrorMessage(withoutLinks(message), OPEN_SETTING));
}

async function showWarning(message: string): Promise<void> {
  await follow(await vscode.window.showWarningMessage(withoutLinks(message), OPEN_SETTING));
}

async function follow(choice: string | undefined): Promise<void> {
  if (choice === OPEN_SETTING) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "janus.path");
  }
}
