// Where each debugged program stands, as overheard from its adapter.

import * as vscode from "vscode";
import type { Configuration } from "./protocol";

export interface Run {
  readonly session: vscode.DebugSession;
  readonly document: vscode.TextDocument;
  /** The latest stop. */
  readonly configuration: Configuration;
  readonly isMoving: boolean;
  /** The document differs from what runs, so the run's labels and ranges may not fit it. */
  readonly isEdited: boolean;
}

interface Tracked {
  source?: { document: vscode.TextDocument; launchedText: string };
  configuration?: Configuration;
  isMoving: boolean;
}

interface AdapterMessage {
  event?: string;
  command?: string;
  success?: boolean;
  body?: unknown;
}

export class Runs implements vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  private readonly bySession = new Map<string, Tracked>();
  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    vscode.debug.registerDebugAdapterTrackerFactory("janus", {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    vscode.debug.onDidChangeActiveDebugSession(() => this.changed.fire()),
    vscode.debug.onDidTerminateDebugSession((session) => {
      this.bySession.delete(session.id);
      this.changed.fire();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === this.active?.document) {
        this.changed.fire();
      }
    }),
  );

  /** The run of the active debug session, once it has stopped somewhere. */
  get active(): Run | undefined {
    const session = vscode.debug.activeDebugSession;
    const { source, configuration, isMoving = false } = (session && this.bySession.get(session.id)) ?? {};
    if (!session || !source || !configuration) {
      return undefined;
    }
    const { document, launchedText } = source;
    return { session, document, configuration, isMoving, isEdited: document.getText() !== launchedText };
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    const tracked: Tracked = { isMoving: false };
    this.bySession.set(session.id, tracked);
    return {
      onDidSendMessage: ({ event, command, success, body }: AdapterMessage): void => {
        if (event === "janus/configuration") {
          tracked.configuration = body as Configuration;
          tracked.isMoving = false;
          this.changed.fire();
        } else if (event === "continued") {
          tracked.isMoving = true;
          this.changed.fire();
        } else if (success && (command === "launch" || command === "restart")) {
          tracked.configuration = undefined;
          void this.rememberSource(tracked, String(session.configuration.program));
        }
      },
    };
  }

  private async rememberSource(tracked: Tracked, program: string): Promise<void> {
    const document = await vscode.workspace.openTextDocument(program);
    tracked.source = { document, launchedText: document.getText() };
    this.changed.fire();
  }
}
