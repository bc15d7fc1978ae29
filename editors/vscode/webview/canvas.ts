// The drawing: its size, its clickable blocks, and the highlight of the current edge.

import { element } from "./dom";

/** The graph takes the panel's width, within these scales. */
interface Zoom {
  smallest: number;
  largest: number;
}

/** Smaller text is hard to read, so at first a wide graph scrolls instead of shrinking further. */
const READABLE: Zoom = { smallest: 0.7, largest: 1 };
const FITTED: Zoom = { smallest: 0, largest: 1 };
const ZOOM_LIMITS: Zoom = { smallest: 0.1, largest: 4 };
const ZOOM_FACTOR = 1.25;

interface Edge {
  last: number;
  next: number;
}

export class Canvas {
  private readonly view = element("graph", HTMLElement);
  private markup: string | undefined;
  private edge: Edge | undefined;
  private zoom = READABLE;

  constructor(private readonly onReveal: (label: number) => void) {
    element("zoom-in", HTMLElement).addEventListener("click", () => this.zoomBy(ZOOM_FACTOR));
    element("zoom-out", HTMLElement).addEventListener("click", () => this.zoomBy(1 / ZOOM_FACTOR));
    element("zoom-fit", HTMLElement).addEventListener("click", () => this.setZoom(FITTED));
  }

  draw(markup: string | undefined): void {
    if (markup === this.markup) {
      return;
    }
    this.markup = markup;
    if (markup === undefined) {
      this.view.replaceChildren();
      return;
    }
    const svg = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
    for (const block of svg.querySelectorAll<SVGGElement>(".block")) {
      this.makeClickable(block);
    }
    this.view.replaceChildren(svg);
    this.setZoom(this.zoom);
    this.highlight(this.edge);
  }

  highlight(edge: Edge | undefined): void {
    this.edge = edge;
    for (const marked of this.view.querySelectorAll(".current, .last, .next")) {
      marked.classList.remove("current", "last", "next");
    }
    if (edge) {
      this.view
        .querySelector(`.edge[data-from="${edge.last}"][data-to="${edge.next}"]`)
        ?.classList.add("current");
      for (const role of ["last", "next"] as const) {
        const block = this.view.querySelector(`.block[data-label="${edge[role]}"]`);
        block?.classList.add(role);
        block?.scrollIntoView({ block: "nearest", inline: "nearest" });
      }
    }
  }

  private makeClickable(block: SVGGElement): void {
    const reveal = (): void => this.onReveal(Number(block.dataset.label));
    block.tabIndex = 0;
    block.role = "link";
    block.addEventListener("click", reveal);
    block.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") {
        reveal();
      }
    });
  }

  private zoomBy(factor: number): void {
    const svg = this.view.querySelector("svg");
    if (svg) {
      const wanted = (svg.clientWidth / svg.viewBox.baseVal.width) * factor;
      const scale = Math.min(Math.max(wanted, ZOOM_LIMITS.smallest), ZOOM_LIMITS.largest);
      this.setZoom({ smallest: scale, largest: scale });
    }
  }

  private setZoom(zoom: Zoom): void {
    this.zoom = zoom;
    const svg = this.view.querySelector("svg");
    if (svg) {
      const { width } = svg.viewBox.baseVal;
      svg.style.width = `clamp(${width * zoom.smallest}px, 100%, ${width * zoom.largest}px)`;
    }
  }
}
