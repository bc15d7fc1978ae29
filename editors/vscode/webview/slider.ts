// The timeline slider. It asks for one step at a time, so that dragging cannot flood the debugger.

import type { RunView } from "../src/graph/messages";
import { element, setText } from "./dom";

export class Slider {
  private readonly input = element("slider", HTMLInputElement);
  private isAwaitingMove = false;
  /** Where the user has dragged to since the move under way was asked for. */
  private queued: number | undefined;

  constructor(private readonly onGoTo: (step: number) => void) {
    this.input.addEventListener("input", () => {
      this.queued = this.input.valueAsNumber;
      this.showStep(this.queued);
      if (!this.isAwaitingMove) {
        this.sendQueued();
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
