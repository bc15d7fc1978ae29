import type * as vscode from "vscode";

const QUIET_TIME_MS = 150;

/** Runs the latest action given, once a moment has passed without another. */
export class Debouncer implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;

  schedule(action: () => void): void {
    this.cancel();
    this.timer = setTimeout(action, QUIET_TIME_MS);
  }

  cancel(): void {
    clearTimeout(this.timer);
  }

  dispose(): void {
    this.cancel();
  }
}
