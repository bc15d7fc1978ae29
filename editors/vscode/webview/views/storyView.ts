// The story of a value: a plot of it along the run, and the list of its changes.

import type { StoryState } from "./data";
import { button, html } from "./dom";
import { StepRequests } from "./stepRequests";
import { StoryList } from "./storyList";
import { StoryPlot } from "./storyPlot";
import { formatCount, summarise } from "./wording";

export interface StoryActions {
  /** Asks for the story of a variable or cell, as the user typed it. */
  find(place: string): void;
  cancel(): void;
  /** The host must then call `showStep`, also if the move fails. */
  goTo(step: number): void;
}

export class StoryView {
  readonly element: HTMLElement;

  private readonly place = html("input", "janus-control janus-story-place");
  private readonly status = html("span", "janus-story-status");
  private readonly warning = html("span", "janus-warning");
  private readonly progress = html("progress", "");
  private readonly cancel: HTMLButtonElement;
  private readonly body: HTMLElement;
  private readonly requests: StepRequests;
  private readonly plot: StoryPlot;
  private readonly list: StoryList;

  constructor(actions: StoryActions) {
    this.requests = new StepRequests((step) => actions.goTo(step));
    this.plot = new StoryPlot((step) => this.goTo(step));
    this.list = new StoryList((step) => this.goTo(step));
    this.cancel = button("Cancel", "Cancel", () => actions.cancel());

    const find = (): void => {
      if (this.place.value.trim() !== "") {
        actions.find(this.place.value.trim());
      }
    };
    this.place.ariaLabel = "Variable or cell";
    this.place.placeholder = "x or a[2]";
    this.place.spellcheck = false;
    this.place.autocapitalize = "off";
    this.place.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") {
        find();
      }
    });
    this.status.role = "status";
    this.progress.ariaLabel = "Running the program";

    const toolbar = html("div", "janus-toolbar", this.place, button("Find", "Find its changes", find));
    toolbar.append(this.progress, this.cancel, this.status, this.warning);
    this.body = html("div", "janus-story-body", this.plot.element, this.list.element);
    this.element = html("div", "janus-view janus-story", toolbar, this.body);
    this.show({ kind: "empty", message: "" });
  }

  show(state: StoryState): void {
    this.body.hidden = state.kind !== "found";
    this.progress.hidden = this.cancel.hidden = state.kind !== "searching";
    this.status.textContent = this.warning.textContent = "";
    switch (state.kind) {
      case "empty":
        this.status.textContent = state.message;
        break;
      case "searching":
        this.place.value = state.name;
        this.status.textContent =
          state.step === undefined ? "Running…" : `Running, at step ${formatCount(state.step)}…`;
        break;
      case "failed":
        this.place.value = state.name;
        this.warning.textContent = state.message;
        break;
      case "found":
        this.place.value = state.story.name;
        this.status.textContent = summarise(state.story);
        this.warning.textContent = state.warning ?? "";
        this.plot.show(state.story);
        this.list.show(state.story);
        break;
    }
  }

  /** Marks where the run stands; nowhere if it has ended. */
  showStep(step: number | undefined): void {
    if (step === undefined) {
      this.requests.forget();
    }
    if (this.requests.proceed() === "arrived") {
      this.mark(step);
    }
  }

  private goTo(step: number): void {
    this.mark(step);
    this.requests.ask(step);
  }

  private mark(step: number | undefined): void {
    this.plot.mark(step);
    this.list.mark(step);
  }
}
