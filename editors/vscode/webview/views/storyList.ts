// The changes of a value, one a row. Choosing a row goes to just after that change.

import type { Story, StoryPoint } from "./data";
import { html, indexAfterKey } from "./dom";
import { formatCount } from "./wording";

export class StoryList {
  readonly element = html("div", "janus-story-list");

  private points: StoryPoint[] = [];
  private rows: HTMLElement[] = [];
  private step: number | undefined;
  /** The change that gave the value which the run now has. */
  private current = -1;

  constructor(private readonly goTo: (step: number) => void) {
    this.element.role = "grid";
    this.element.ariaLabel = "Changes";
    this.element.tabIndex = 0;
    this.element.addEventListener("keydown", (event) => {
      const point = this.points[indexAfterKey(event.key, this.current, this.points.length) ?? -1];
      if (point) {
        event.preventDefault();
        goTo(point.step);
      }
    });
  }

  show({ name, points }: Story): void {
    const heading = row("columnheader", ["Step", "Line", "Statement", name]);
    heading.classList.add("janus-story-heading");
    this.points = points;
    this.rows = points.map((point) => this.rowFor(point));
    this.element.replaceChildren(heading, ...this.rows);
    this.current = -1;
    this.mark(this.step);
  }

  mark(step: number | undefined): void {
    this.step = step;
    const current = step === undefined ? -1 : this.points.findLastIndex((point) => point.step <= step);
    if (current === this.current) {
      return;
    }
    this.rows[this.current]?.removeAttribute("aria-selected");
    this.current = current;
    this.rows[current]?.setAttribute("aria-selected", "true");
    this.rows[current]?.scrollIntoView({ block: "nearest" });
  }

  private rowFor({ step, line, label, text, value }: StoryPoint): HTMLElement {
    const statement = label === undefined ? "(at first)" : `ℓ${label} ${text ?? ""}`;
    const element = row("gridcell", [formatCount(step), String(line ?? ""), statement, value]);
    element.addEventListener("click", () => this.goTo(step));
    return element;
  }
}

function row(cellRole: "columnheader" | "gridcell", texts: string[]): HTMLElement {
  const element = html("div", "janus-story-row");
  element.role = "row";
  for (const text of texts) {
    const cell = html("span", "", text);
    cell.role = cellRole;
    cell.title = text;
    element.append(cell);
  }
  return element;
}
