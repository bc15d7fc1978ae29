// Asks for the story of a value, and knows when it has gone out of date.

import type { Story, StoryState } from "../../../vscode/webview/views/data";
import { StoryView } from "../../../vscode/webview/views/storyView";
import type { Debugger } from "../debug/debugger";
import type { Place, Run } from "../debug/run";
import { part } from "../dom";
import { attempt } from "../notices";
import { asSentence, messageOf } from "../support";

const NO_STORY: StoryState = {
  kind: "empty",
  message: "Name a variable or cell, to see each step that changes it.",
};

export class StoryPane {
  private readonly view: StoryView;
  private state = NO_STORY;
  /** An answer to an earlier search than this is dropped. */
  private search: { run: Run; revision: number } | undefined;

  constructor(private readonly debug: Debugger) {
    this.view = new StoryView({
      find: (expression) =>
        debug.withRun(async (run) => this.find({ expression, frameId: await run.frameId() }, expression)),
      cancel: () => attempt(debug.run?.adapter.ask("janus/cancelStory") ?? Promise.resolve()),
      goTo: (step) => debug.goTo(step),
    });
    part("story").append(this.view.element);
    this.show(NO_STORY);
    debug.changed.listen(() => this.followRun());
    debug.breakpointsPlaced.listen(() => this.followRun());
    debug.storyAdvanced.listen((step) => {
      if (this.state.kind === "searching") {
        this.show({ ...this.state, step });
      }
    });
  }

  /** `name` stands for the place until the adapter has named it. */
  find(place: Place, name: string): void {
    const { run } = this.debug;
    if (!run) {
      return;
    }
    const search = { run, revision: run.revision };
    this.search = search;
    this.show({ kind: "searching", name });
    void run.adapter
      .ask<Story>("janus/story", place)
      .then(
        (story): StoryState => ({ kind: "found", story }),
        (error: unknown): StoryState => ({ kind: "failed", name, message: asSentence(messageOf(error)) }),
      )
      .then((state) => {
        if (search === this.search) {
          this.show(state);
          this.followRun();
        }
      });
  }

  private followRun(): void {
    const { run, stoppedRun } = this.debug;
    if (this.search && this.search.run !== run) {
      this.search = undefined;
      this.show(NO_STORY);
    } else if (
      this.state.kind === "found" &&
      !this.state.warning &&
      this.search?.revision !== run?.revision
    ) {
      this.show({ ...this.state, warning: "The store or the breakpoints have changed since. Press Find." });
    }
    if (stoppedRun || !run) {
      this.view.showStep(stoppedRun?.stop?.step);
    }
  }

  private show(state: StoryState): void {
    this.state = state;
    this.view.show(state);
  }
}
