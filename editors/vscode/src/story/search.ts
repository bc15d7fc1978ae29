// Asks the adapter for the story of a value, and knows when the story has gone out of date.

import * as vscode from "vscode";
import type { Story, StoryState } from "../../webview/views/data";
import { type AdapterMessage, beginsRun, type Place, type Stop } from "../debug/protocol";
import { asSentence, messageOf } from "../errors";

const NO_STORY: StoryState = {
  kind: "empty",
  message: "While debugging, name a variable or cell here to see each step that changes it.",
};

const BREAKPOINT_REQUESTS = ["setBreakpoints", "setFunctionBreakpoints", "setDataBreakpoints"];

export class StorySearch implements vscode.Disposable {
  state = NO_STORY;
  /** The one that the story is about. */
  session: vscode.DebugSession | undefined;

  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  /** The count of searches begun, so that an answer that has been overtaken is dropped. */
  private searches = 0;
  private readonly subscriptions = vscode.Disposable.from(
    this.changed,
    vscode.debug.registerDebugAdapterTrackerFactory("janus", {
      createDebugAdapterTracker: (session) => this.track(session),
    }),
    vscode.debug.onDidTerminateDebugSession((session) => {
      if (session === this.session) {
        this.session = undefined;
        this.searches++;
        this.show(NO_STORY);
      }
    }),
  );

  /** `name` stands for the place until the adapter has named it. */
  async find(place: Place, name: string): Promise<void> {
    const search = ++this.searches;
    await this.cancel();
    const session = vscode.debug.activeDebugSession;
    if (session?.type !== "janus") {
      this.show({ kind: "failed", name, message: "Start debugging first, with F5." });
      return;
    }
    this.session = session;
    this.show({ kind: "searching", name });
    let state: StoryState;
    try {
      state = { kind: "found", story: (await session.customRequest("janus/story", place)) as Story };
    } catch (error) {
      state = { kind: "failed", name, message: asSentence(messageOf(error)) };
    }
    if (search === this.searches) {
      this.show(state);
    }
  }

  /** The search then answers with what it has found. */
  async cancel(): Promise<void> {
    if (this.state.kind === "searching") {
      // This fails only if the session has just ended, and the search with it.
      await this.session?.customRequest("janus/cancelStory").then(undefined, (): undefined => undefined);
    }
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private track(session: vscode.DebugSession): vscode.DebugAdapterTracker {
    let lastEvent: string | undefined;
    return {
      onDidSendMessage: (message: AdapterMessage): void => {
        const { event, command = "", success, body } = message;
        // A configuration that does not follow a stop announces a change to the store.
        const isStoreChanged = event === "janus/configuration" && lastEvent !== "stopped";
        lastEvent = event ?? lastEvent;
        if (session !== this.session) {
          return;
        }
        if (event === "janus/storyProgress" && this.state.kind === "searching") {
          this.show({ ...this.state, step: (body as Pick<Stop, "step">).step });
        } else if (isStoreChanged) {
          this.outdate("The store has been changed since.");
        } else if (beginsRun(message)) {
          this.outdate("The run has been restarted since.");
        } else if (success && BREAKPOINT_REQUESTS.includes(command)) {
          this.outdate("The breakpoints have changed since.");
        }
      },
    };
  }

  /** It is not found again unasked: the name may mean another variable where the run is now. */
  private outdate(reason: string): void {
    if (this.state.kind === "found" && this.state.warning === undefined) {
      this.show({ ...this.state, warning: `${reason} Press Find.` });
    }
  }

  private show(state: StoryState): void {
    this.state = state;
    this.changed.fire();
  }
}
