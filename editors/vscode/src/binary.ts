// Finding a `janus` binary that works, and saying what to do when there is none.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { messageOf, withoutLinks } from "./errors";

const VERSION_TIMEOUT_MS = 20_000;

/** Tells the user, and gives nothing, if the binary does not work. */
export async function findBinary(extension: vscode.Uri): Promise<string | undefined> {
  const setting = vscode.workspace.getConfiguration("janus").get("path", "").trim();
  const bundled = vscode.Uri.joinPath(extension, "bin", process.platform === "win32" ? "janus.exe" : "janus");
  const binary = setting === "" ? bundled.fsPath : expand(setting);
  const problem = await problemWith(binary);
  if (problem === undefined) {
    return binary;
  }
  void report(
    setting === ""
      ? `The bundled Janus binary ${problem}. Install the extension's package for this platform, ` +
          "or name another binary in the setting janus.path."
      : `The Janus binary "${binary}" ${problem}. Correct the setting janus.path, ` +
          "or clear it to use the bundled binary.",
  );
  return undefined;
}

/** A bare name stays as it is, for the system to look up on PATH. */
function expand(setting: string): string {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir();
  const expanded = setting
    .replace(/^~(?=[\\/])/, homedir)
    .replace(/^\$\{workspaceFolder\}/, (): string => folder);
  return path.basename(expanded) === expanded ? expanded : path.resolve(folder, expanded);
}

async function problemWith(binary: string): Promise<string | undefined> {
  try {
    const { stdout } = await promisify(execFile)(binary, ["--version"], { timeout: VERSION_TIMEOUT_MS });
    return stdout.startsWith("janus ") ? undefined : "is some other program";
  } catch (error) {
    switch ((error as NodeJS.ErrnoException).code) {
      case "ENOENT":
        return "was not found";
      case "EACCES":
        return "is not an executable file";
      default:
        return `does not run (${messageOf(error).trim()})`;
    }
  }
}

async function report(message: string): Promise<void> {
  if (await vscode.window.showErrorMessage(withoutLinks(message), "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", "janus.path");
  }
}
