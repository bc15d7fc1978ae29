// A slider over the steps of the run.

import type { Timeline } from "./data";
import { html } from "./dom";
import { StepRequests } from "./stepRequests";
import { formatCount } from "./wording";

export class TimelineView {
  private readonly step = html("span", "janus-timeline-step");
  private readonly first = html("span", "janus-timeline-first");
  private readonly slider = html("input", "");
  private readonly last = html("span", "janus-timeline-last");
  readonly element = html("div", "janus-view janus-timeline", this.step, this.first, this.slider, this.last);

  private readonly requests: StepRequests;

  /** After `goTo`, the host must call `show` or `showMoving`, also if the move fails. */
  constructor(
    goTo: (step: number) => void,
    private readonly writeStep: (step: number) => Node | string = formatCount,
  ) {
    this.requests = new StepRequests(goTo);
    this.slider.type = "range";
    this.slider.ariaLabel = "Timeline";
    this.slider.addEventListener("input", () => {
      this.showStep(this.slider.valueAsNumber);
      this.requests.ask(this.slider.valueAsNumber);
    });
  }

  show({ first, firstIsFinal, last, lastIsFinal }: Timeline, step: number): void {
    if (this.requests.proceed() === "moving on") {
      return;
    }
    this.slider.min = String(first);
    this.slider.max = String(last);
    this.slider.valueAsNumber = step;
    this.first.textContent = (firstIsFinal ? "" : "…") + formatCount(first);
    this.last.textContent = formatCount(last) + (lastIsFinal ? "" : "…");
    // A steady width keeps the slider still under the pointer.
    const digits = Math.max(formatCount(first).length, formatCount(last).length);
    this.step.style.minWidth = `${"Step ".length + digits}ch`;
    this.showStep(step);
  }

  /** A long move need not be waited for: the next one interrupts it. */
  showMoving(): void {
    this.requests.proceed();
  }

  /** For when the run has ended. */
  reset(): void {
    this.requests.forget();
  }

  private showStep(step: number): void {
    this.step.replaceChildren("Step ", this.writeStep(step));
  }
}
