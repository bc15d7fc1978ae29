// Finding the native `janus` binary, and trying whether it works.

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { messageOf } from "../errors";
import type { Binary } from "../platform/platform";
import { expandBinaryPath } from "./binaryPath";
import { startProcess } from "./process";

const VERSION_TIMEOUT_MS = 20_000;

/** Nothing in the universal package, unless the user names one. */
export function findBinary(extension: vscode.Uri): Binary | undefined {
  const setting = vscode.workspace.getConfiguration("janus").get("path", "").trim();
  if (setting === "" && !PACKAGE_HAS_BINARY) {
    return undefined;
  }
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri;
  const folder = workspace?.scheme === "file" && existsSync(workspace.fsPath) ? workspace.fsPath : undefined;
  const bundled = vscode.Uri.joinPath(extension, "bin", process.platform === "win32" ? "janus.exe" : "janus");
  const file = setting === "" ? bundled.fsPath : expandBinaryPath(setting, { home: homedir(), folder }, path);
  return {
    file,
    isBundled: setting === "",
    findProblem: () => problemWith(file),
    start: (role, listener) => startProcess(file, role === "lsp" ? folder : undefined, role, listener),
  };
}

async function problemWith(binary: string): Promise<string | undefined> {
  try {
    const options = { timeout: VERSION_TIMEOUT_MS, windowsHide: true };
    const { stdout } = await promisify(execFile)(binary, ["--version"], options);
    return stdout.startsWith("janus ") ? undefined : "is some other program";
  } catch (error) {
    const { code, signal, killed, stderr } = error as Failure;
    if (code === "ENOENT") {
      // The system says the same of a binary whose loader it lacks.
      return existsSync(binary) ? "was built for another system" : "was not found";
    }
    if (code === "EACCES") {
      return "is not an executable file";
    }
    if (killed) {
      return "does not answer";
    }
    const ending = signal ?? (typeof code === "number" ? `exit status ${code}` : messageOf(error));
    return `does not run (${firstLegibleLine(stderr ?? "") ?? ending})`;
  }
}

interface Failure {
  code?: string | number | null;
  signal?: string | null;
  killed?: boolean;
  stderr?: string;
}

/** A binary of another format may be given to the shell, whose complaint quotes its bytes. */
function firstLegibleLine(text: string): string | undefined {
  const line = text.trim().split(/\r?\n/)[0] ?? "";
  return /^[^\p{Cc}\ufffd]{1,300}$/u.test(line) ? line : undefined;
}
