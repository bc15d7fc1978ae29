// Where the run stands: on the timeline, in the text, and as a rule with π.

import { RuleView } from "../../../vscode/webview/views/ruleView";
import { TimelineView } from "../../../vscode/webview/views/timelineView";
import type { Timeline } from "../../../vscode/webview/views/data";
import type { RunChoice } from "../debug/choice";
import type { Debugger } from "../debug/debugger";
import { editorRange, type Run } from "../debug/run";
import { html, part, withCode } from "../dom";
import { markBlocks } from "../editor/blockMarks";
import type { Editor } from "../editor/editor";
import { asSentence, oneAtATime } from "../support";
import { explainRule } from "./rules";

const PROGRESS_MILLISECONDS = 200;

const REASONS: Record<string, string> = {
  entry: "At the start",
  end: "At the end",
  pause: "Paused",
  exception: "Stuck",
  breakpoint: "At a breakpoint",
  "function breakpoint": "At a breakpoint",
  "data breakpoint": "At a change",
};

export class PositionPane {
  private readonly rule = new RuleView();
  private readonly timeline: TimelineView;
  private readonly refreshTimeline = oneAtATime(() => this.askForTimeline());
  /** The run whose steps the slider shows. */
  private timedRun: Run | undefined;
  /** The stop that is marked in the editor. */
  private marked: unknown;

  constructor(
    private readonly debug: Debugger,
    private readonly editor: Editor,
  ) {
    this.timeline = new TimelineView((step) => debug.goTo(step), groupedDigits);
    part("timeline").append(this.timeline.element);
    part("rule").append(this.rule.element);
    debug.changed.listen(() => this.show());
    setInterval(() => (debug.run?.isMoving ? this.refreshTimeline() : undefined), PROGRESS_MILLISECONDS);
    this.show();
  }

  private show(): void {
    const { run, stoppedRun, isStale, refusal, choice } = this.debug;
    const state = stateOf(this.debug);
    document.body.dataset.run = state;
    part("status").textContent = captionOf(state, run);
    part("choice").textContent = part("choice").title = describe(choice);
    part("rule").hidden = !run?.stop;
    if (run !== this.timedRun) {
      part("timeline").hidden = true;
      this.timeline.reset();
    }
    if (stoppedRun?.stop) {
      this.rule.show(stoppedRun.stop);
    } else {
      this.rule.dim();
    }
    const problem = refusal ?? (isStale ? undefined : stoppedRun?.fault);
    const explanation = part("explanation");
    explanation.className = problem === undefined ? "explanation" : "explanation explanation-fault";
    explanation.replaceChildren(...withCode(problem === undefined ? this.explain() : asSentence(problem)));
    this.markText();
    this.refreshTimeline();
  }

  private explain(): string {
    const { run, isStale } = this.debug;
    if (!run?.stop) {
      return "Any of the buttons above starts a run.";
    }
    if (run.isMoving) {
      return "The program is running. Pause stops it, and it can go back from there.";
    }
    return isStale
      ? "The text has changed. The next move starts a run of the new text."
      : explainRule(run.stop);
  }

  /** This may be called while the editor reports an edit, when it cannot be changed. */
  private markText(): void {
    queueMicrotask(() => {
      const run = this.debug.isStale ? undefined : this.debug.stoppedRun;
      const stop = run?.stop;
      const mark = stop && `${JSON.stringify([stop.step, stop.lastRange, stop.nextRange])}${run.reason}`;
      if (mark !== this.marked) {
        this.marked = mark;
        const standing = stop && {
          last: editorRange(stop.lastRange),
          next: editorRange(stop.nextRange),
          isStuck: run.fault !== undefined,
        };
        markBlocks(this.editor.view, standing);
      }
    });
  }

  private async askForTimeline(): Promise<void> {
    const { run } = this.debug;
    if (run?.stop) {
      const timeline = await run.adapter.ask<Timeline & { step: number }>("janus/timeline");
      if (run === this.debug.run) {
        this.timedRun = run;
        part("timeline").hidden = false;
        this.timeline.show(timeline, timeline.step);
      }
    }
  }
}

type State = "none" | "running" | "stale" | "stuck" | "stopped";

function stateOf({ run, isStale }: Debugger): State {
  if (!run?.stop) {
    return "none";
  }
  if (run.isMoving) {
    return "running";
  }
  if (isStale) {
    return "stale";
  }
  return run.fault === undefined ? "stopped" : "stuck";
}

function captionOf(state: State, run: Run | undefined): string {
  switch (state) {
    case "none":
      return run ? "Starting…" : "Not running";
    case "running":
      return "Running…";
    case "stale":
      return "Text changed";
    case "stuck":
    case "stopped":
      return REASONS[run?.reason ?? ""] ?? "Stopped";
  }
}

/** Nothing for the usual run, of the program's own entry from its own store. */
function describe({ entry, backward, values, input, store }: RunChoice): string {
  const given = Object.entries(values ?? {}).map(([name, value]) => `${name} = ${value}`);
  if (store !== undefined) {
    given.unshift("the link's store");
  }
  if (input) {
    given.push(`input ${input}`);
  }
  const start = given.length > 0 ? `${backward ? "backward from" : "with"} ${given.join(", ")}` : "";
  return [entry ?? "", start].join(" ").trim();
}

/** The groups are parted by style alone, so that the number can be copied into `goto` or a link. */
function groupedDigits(count: number): Node {
  const groups = String(count).split(/\B(?=(?:\d{3})+$)/);
  return html("span", "digits", ...groups.map((group) => html("span", "", group)));
}
