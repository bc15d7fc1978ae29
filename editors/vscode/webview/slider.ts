// The timeline slider. It asks for one step at a time, so that dragging cannot flood the debugger.

import type { RunView } from "../src/graph/messages";
import { element, setText } from "./dom";

/** Focus that is lost this soon after asking for a move was taken by the debugger, not moved by the user. */
const FOCUS_THEFT_MS = 1000;

export class Slider {
  private readonly input = element("slider", HTMLInputElement);
  private isAwaitingMove = false;
  /** Where the user has dragged to since the move under way was asked for. */
  private queued: number | undefined;
  private usesKeys = false;
  private keepsFocusUntil = 0;

  constructor(private readonly onGoTo: (step: number) => void) {
    this.input.addEventListener("input", () => {
      this.queued = this.input.valueAsNumber;
      this.showStep(this.queued);
      if (!this.isAwaitingMove) {
        this.sendQueued();
      }
    });
    this.input.addEventListener("keydown", () => (this.usesKeys = true));
    this.input.addEventListener("pointerdown", () => (this.usesKeys = false));
    // VS Code focuses the editor at each stop, which would end stepping by arrow key after one step.
    window.addEventListener("blur", () => {
      if (this.usesKeys && performance.now() < this.keepsFocusUntil) {
        this.keepsFocusUntil = 0;
        setTimeout(() => this.input.focus());
      }
    });
  }

  show(run: RunView | undefined): void {
    this.isAwaitingMove = false;
    if (!run) {
      this.queued = undefined;
    } else if (this.queued !== undefined) {
      this.sendQueued();
    } else if (!run.isMoving) {
      const { first, firstIsFinal, last, lastIsFinal } = run.timeline;
      this.input.min = String(first);
      this.input.max = String(last);
      this.input.valueAsNumber = run.configuration.step;
      setText("first-step", (firstIsFinal ? "" : "…") + format(first));
      setText("last-step", format(last) + (lastIsFinal ? "" : "…"));
      // A steady width keeps the slider still under the pointer.
      element("step", HTMLElement).style.minWidth =
        `${"Step ".length + Math.max(format(first).length, format(last).length)}ch`;
      this.showStep(run.configuration.step);
    }
  }

  private sendQueued(): void {
    if (this.queued !== undefined) {
      this.isAwaitingMove = true;
      this.keepsFocusUntil = performance.now() + FOCUS_THEFT_MS;
      this.onGoTo(this.queued);
      this.queued = undefined;
    }
  }

  private showStep(step: number): void {
    setText("step", `Step ${format(step)}`);
  }
}

function format(step: number): string {
  return step.toLocaleString("en");
}
