// A value along the timeline, with the breakpoints and the current step. It is also a slider over the steps.

import type { Story } from "./data";
import { html, indexAfterKey, svg } from "./dom";
import { Scale } from "./plotScale";
import { formatCount } from "./wording";

const MARGIN = { top: 22, right: 32, bottom: 22, left: 64 };
const TICK_GAP = { steps: 90, values: 24 };
/** A press this near to a change or a breakpoint means it. A finger is less exact than a mouse. */
const REACH_PIXELS = { touch: 20, mouse: 8 };
/** More dots than this would hide the line. */
const MOST_DOTS = 200;

export class StoryPlot {
  private readonly picture = svg("svg", {});
  readonly element = html("div", "janus-story-plot", this.picture);

  private readonly cursor = svg("g", { class: "janus-plot-cursor" });
  private story: Story | undefined;
  private steps = new Scale(0, 0, 0, 1);
  private step: number | undefined;

  constructor(private readonly goTo: (step: number) => void) {
    this.element.role = "slider";
    this.element.ariaLabel = "The value along the timeline";
    this.element.tabIndex = 0;
    this.element.addEventListener("pointerdown", (event) => {
      if (event.button === 0) {
        this.element.setPointerCapture(event.pointerId);
        goTo(this.stepUnder(event));
      }
    });
    this.element.addEventListener("pointermove", (event) => this.followPointer(event));
    this.element.addEventListener("keydown", (event) => this.followKey(event));
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  show(story: Story): void {
    this.story = story;
    this.element.ariaValueMin = String(story.first);
    this.element.ariaValueMax = String(story.last);
    this.draw();
  }

  mark(step: number | undefined): void {
    this.step = step;
    this.cursor.replaceChildren();
    if (step === undefined || step < this.steps.low || step > this.steps.high) {
      return;
    }
    const x = this.steps.pixelOf(step);
    const isOnLeft = x < this.element.clientWidth / 2;
    this.element.ariaValueNow = String(step);
    this.cursor.append(
      svg("line", { x1: x, x2: x, y1: 4, y2: this.element.clientHeight - MARGIN.bottom }),
      svg(
        "text",
        { x: isOnLeft ? x + 6 : x - 6, y: 13, "text-anchor": isOnLeft ? "start" : "end" },
        `Step ${formatCount(step)}`,
      ),
    );
  }

  private followPointer(event: PointerEvent): void {
    const step = this.stepUnder(event);
    const change = this.story?.points.find((point) => point.step === step);
    this.element.title = `Step ${formatCount(step)}${change ? `: ${change.value}` : ""}`;
    if (this.element.hasPointerCapture(event.pointerId) && step !== this.step) {
      this.goTo(step);
    }
  }

  private followKey(event: KeyboardEvent): void {
    const { low, high } = this.steps;
    const index = indexAfterKey(event.key, (this.step ?? low) - low, high - low + 1);
    if (index !== undefined) {
      event.preventDefault();
      this.goTo(low + index);
    }
  }

  private stepUnder({ clientX, pointerType }: PointerEvent): number {
    const x = clientX - this.element.getBoundingClientRect().left;
    const { points = [], breakpoints = [] } = this.story ?? {};
    let nearest = this.steps.valueAt(x);
    let reach = pointerType === "touch" ? REACH_PIXELS.touch : REACH_PIXELS.mouse;
    for (const step of [...points.map((point) => point.step), ...breakpoints]) {
      const distance = Math.abs(this.steps.pixelOf(step) - x);
      if (distance < reach) {
        [nearest, reach] = [step, distance];
      }
    }
    return nearest;
  }

  private draw(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (!this.story || width === 0) {
      return;
    }
    const { first, last, points } = this.story;
    const floor = height - MARGIN.bottom;
    this.steps = new Scale(first, last, MARGIN.left, width - MARGIN.right);
    this.picture.replaceChildren(...this.stepAxis(floor));

    const numbers = points.flatMap(({ number }) => number ?? []);
    if (numbers.length > 0) {
      const values = new Scale(Math.min(...numbers), Math.max(...numbers), floor - 12, MARGIN.top);
      this.picture.append(...this.valueAxis(values), ...this.curve(this.story, values));
    }
    // A change with no number still has its place in time.
    for (const { step, number } of points.slice(1)) {
      if (number === null) {
        const x = this.steps.pixelOf(step);
        this.picture.append(
          svg("line", { class: "janus-plot-tick", x1: x, x2: x, y1: floor - 24, y2: floor }),
        );
      }
    }
    for (const step of this.story.breakpoints) {
      const title = svg("title", {}, `A breakpoint stops at step ${formatCount(step)}`);
      const cx = this.steps.pixelOf(step);
      this.picture.append(svg("circle", { class: "janus-plot-breakpoint", cx, cy: floor, r: 4 }, title));
    }
    this.picture.append(this.cursor);
    this.mark(this.step);
  }

  private stepAxis(y: number): SVGElement[] {
    const { start, end } = this.steps;
    const labels = this.steps
      .ticks(TICK_GAP.steps)
      .map((step) =>
        svg("text", { x: this.steps.pixelOf(step), y: y + 16, "text-anchor": "middle" }, formatCount(step)),
      );
    return [svg("line", { class: "janus-plot-axis", x1: start, x2: end, y1: y, y2: y }), ...labels];
  }

  private valueAxis(values: Scale): SVGElement[] {
    const { start, end } = this.steps;
    return values.ticks(TICK_GAP.values).flatMap((value) => {
      const y = values.pixelOf(value);
      const label =
        Math.abs(value) < 1e6
          ? formatCount(value)
          : Number(value.toPrecision(4)).toExponential().replace("+", "");
      return [
        svg("line", { class: "janus-plot-grid", x1: start, x2: end, y1: y, y2: y }),
        svg("text", { x: start - 8, y: y + 4, "text-anchor": "end" }, label),
      ];
    });
  }

  /** A staircase, since a value holds until its next change. It has gaps where a local is not alive. */
  private curve({ points, last }: Story, values: Scale): SVGElement[] {
    const dots: SVGElement[] = [];
    let path = "";
    let isJoined = false;
    for (const [index, { step, number }] of points.entries()) {
      if (number !== null) {
        const [x, y] = [this.steps.pixelOf(step), values.pixelOf(number)];
        path += `${isJoined ? "L" : "M"}${x} ${y}H${this.steps.pixelOf(points[index + 1]?.step ?? last)}`;
        if (index > 0 && points.length <= MOST_DOTS) {
          dots.push(svg("circle", { class: "janus-plot-change", cx: x, cy: y, r: 3.5 }));
        }
      }
      isJoined = number !== null;
    }
    return [svg("path", { class: "janus-plot-curve", d: path }), ...dots];
  }
}
