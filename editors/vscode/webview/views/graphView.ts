// One procedure's control-flow graph, with the controls that choose, size and save it.

import type { Drawing, Edge } from "./data";
import { button, html } from "./dom";
import { GraphCanvas } from "./graphCanvas";

const ZOOM_FACTOR = 1.25;

export interface GraphActions {
  choose(choice: { procedure: string; inverse: boolean }): void;
  /** Shows a block's source. */
  reveal(label: number): void;
  save(): void;
}

export class GraphView {
  readonly element: HTMLElement;

  private readonly procedure = html("select", "janus-control");
  private readonly inverse = html("input", "");
  private readonly problem = html("p", "janus-graph-problem");
  private readonly toolbar: HTMLElement;
  private readonly canvas: GraphCanvas;

  constructor(actions: GraphActions) {
    this.canvas = new GraphCanvas((label) => actions.reveal(label));
    this.procedure.ariaLabel = "Procedure";
    this.inverse.type = "checkbox";
    for (const control of [this.procedure, this.inverse]) {
      control.addEventListener("change", () =>
        actions.choose({ procedure: this.procedure.value, inverse: this.inverse.checked }),
      );
    }
    this.toolbar = html(
      "div",
      "janus-toolbar",
      this.procedure,
      html("label", "janus-graph-inverse", this.inverse, "Inverse"),
      button("−", "Zoom out", () => this.canvas.zoomBy(1 / ZOOM_FACTOR)),
      button("Fit", "Fit the width, and stay readable", () => this.canvas.fit()),
      button("+", "Zoom in", () => this.canvas.zoomBy(ZOOM_FACTOR)),
      button("Save…", "Save as SVG", () => actions.save()),
    );
    this.toolbar.hidden = true;
    this.problem.hidden = true;
    this.problem.role = "status";
    this.element = html("div", "janus-view janus-graph", this.toolbar, this.problem, this.canvas.element);
  }

  show({ procedures, procedure, inverse, svg }: Drawing): void {
    this.problem.hidden = true;
    this.toolbar.hidden = false;
    this.procedure.replaceChildren(...procedures.map(({ name }) => new Option(name, name)));
    this.procedure.value = procedure;
    this.inverse.checked = inverse;
    this.inverse.disabled = !procedures.some(({ name, hasInverse }) => name === procedure && hasInverse);
    this.canvas.draw(svg, inverse ? `${procedure}⁻¹` : procedure);
  }

  /** The toolbar stays, since another procedure may be drawable. */
  showProblem(message: string): void {
    this.problem.hidden = false;
    this.problem.textContent = message;
    this.canvas.clear();
  }

  /** Marks where the run stands, and brings that into view. */
  highlight(edge: Edge | undefined): void {
    this.canvas.highlight(edge);
  }
}
