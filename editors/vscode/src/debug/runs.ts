// Where each debugged program stands, as overheard from its adapter.

import * as vscode from "vscode";
import { Debouncer } from "../debounce";
import { openProgram } from "../documents";
import { type AdapterMessage, beginsRun, type Stop } from "./protocol";

/** VS Code knows that these move the run, so the adapter sends no `continued` for them. */
const STANDARD_MOVES = ["continue", "reverseContinue", "next", "stepBack", "stepIn", "stepOut"];

export interface Run {
  readonly session: vscode.DebugSession;
  readonly document: vscode.TextDocument;
  /** The latest stop. */
  readonly configuration: Stop;
  /** Only during a long move: marks that went and came at each step would flicker. */
  readonly isMoving: boolean;
  /** The document differs from what runs, so the run's labels and ranges may not fit it. */
  readonly isEdited: boolean;
}

interface Tracked {
  source?: { document: vscode.TextDocument; launchedText: string };
  configuration?: Stop;
  isMoving: boolean;
  readonly longMove: Debouncer;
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
      this.bySession.get(session.id)?.longMove.cancel();
      this.bySession.delete(session.id);
      this.changed.fire();
    }),
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (document === this.active?.document && contentChanges.length > 0) {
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

  /** Where the active run has stopped in this document, if that can be marked in its text. */
  stopIn(document: vscode.TextDocument): Stop | undefined {
    const run = this.active;
    return run?.document === document && !run.isMoving && !run.isEdited ? run.configuration : undefined;
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    const tracked: Tracked = { isMoving: false, longMove: new Debouncer() };
    this.bySession.set(session.id, tracked);
    return {
      onDidSendMessage: (message: AdapterMessage): void => {
        const { event, command = "", success, body } = message;
        if (event === "janus/configuration") {
          tracked.longMove.cancel();
          tracked.configuration = body as Stop;
          tracked.isMoving = false;
          this.changed.fire();
        } else if (event === "continued" || (success && STANDARD_MOVES.includes(command))) {
          tracked.longMove.schedule(() => {
            tracked.isMoving = true;
            this.changed.fire();
          });
        } else if (beginsRun(message)) {
          tracked.configuration = undefined;
          void this.rememberSource(tracked, String(session.configuration.program));
        }
      },
    };
  }

  private async rememberSource(tracked: Tracked, program: string): Promise<void> {
    const document = await openProgram(program);
    tracked.source = { document, launchedText: document.getText() };
    this.changed.fire();
  }
}
