// The drawing itself: its size, its blocks as links, and the highlight of the current edge.

import type { Edge } from "./data";
import { html, indexAfterKey } from "./dom";
import { GraphOverview } from "./graphOverview";

/** The drawing takes the width that there is, within these scales. */
interface Zoom {
  smallest: number;
  largest: number;
}

/** Smaller text is hard to read, so a wide graph scrolls instead of shrinking further. */
const FITTED: Zoom = { smallest: 0.85, largest: 1.1 };
const ZOOM_LIMITS: Zoom = { smallest: 0.1, largest: 4 };
const WHEEL_PIXELS_TO_DOUBLE = 400;
/** A block nearer than this to the border hides where its edges go. */
const MARGIN_PIXELS = 24;

export class GraphCanvas {
  readonly element: HTMLElement;

  private readonly scroller = html("div", "janus-graph-scroller");
  private readonly overview = new GraphOverview(this.scroller);
  private picture: SVGSVGElement | undefined;
  private markup: string | undefined;
  private name: string | undefined;
  /** In the order of their labels, which is that of the source. */
  private blocks: SVGGElement[] = [];
  private edge: Edge | undefined;
  private zoom = FITTED;

  constructor(private readonly onReveal: (label: number) => void) {
    this.element = html("div", "janus-graph-canvas", this.scroller, this.overview.element);
    this.scroller.addEventListener("wheel", (event) => this.zoomByWheel(event), { passive: false });
    new ResizeObserver(() => this.revealEdge()).observe(this.element);
  }

  /** A new drawing under the same name is an edit, and keeps its place. */
  draw(markup: string, name: string): void {
    if (markup === this.markup) {
      return;
    }
    const picture = new DOMParser().parseFromString(markup, "image/svg+xml").querySelector("svg");
    if (!picture) {
      this.clear();
      return;
    }
    this.overview.draw(picture);
    this.picture = picture;
    this.markup = markup;
    this.blocks = [...picture.querySelectorAll<SVGGElement>(".block")];
    this.blocks.sort((one, other) => labelOf(one) - labelOf(other));
    for (const [index, block] of this.blocks.entries()) {
      this.makeLink(block, index);
    }
    this.scroller.replaceChildren(picture);
    this.setZoom(this.zoom);
    if (name !== this.name) {
      this.name = name;
      this.centre(this.blocks[0]);
      this.scroller.scrollTop = 0;
    }
    this.markEdge();
    this.revealEdge();
  }

  clear(): void {
    this.picture = this.markup = this.name = undefined;
    this.blocks = [];
    this.scroller.replaceChildren();
    this.overview.clear();
  }

  highlight(edge: Edge | undefined): void {
    const hasMoved = edge?.last !== this.edge?.last || edge?.next !== this.edge?.next;
    this.edge = edge;
    if (hasMoved) {
      this.markEdge();
      this.revealEdge();
    }
  }

  fit(): void {
    this.setZoom(FITTED);
    this.revealEdge();
  }

  /** What is in the middle stays there. */
  zoomBy(factor: number): void {
    if (!this.picture) {
      return;
    }
    const { scrollLeft, scrollTop, clientWidth, clientHeight, scrollWidth, scrollHeight } = this.scroller;
    const wanted = (this.picture.clientWidth / this.picture.viewBox.baseVal.width) * factor;
    const scale = Math.min(Math.max(wanted, ZOOM_LIMITS.smallest), ZOOM_LIMITS.largest);
    this.setZoom({ smallest: scale, largest: scale });
    this.scroller.scrollTo(
      ((scrollLeft + clientWidth / 2) / scrollWidth) * this.scroller.scrollWidth - clientWidth / 2,
      ((scrollTop + clientHeight / 2) / scrollHeight) * this.scroller.scrollHeight - clientHeight / 2,
    );
  }

  /** A pinch on a touchpad arrives as the wheel with Ctrl. */
  private zoomByWheel(event: WheelEvent): void {
    if (event.ctrlKey) {
      event.preventDefault();
      this.zoomBy(2 ** (-event.deltaY / WHEEL_PIXELS_TO_DOUBLE));
    }
  }

  private setZoom(zoom: Zoom): void {
    this.zoom = zoom;
    if (this.picture) {
      const { width } = this.picture.viewBox.baseVal;
      this.picture.style.width = `clamp(${width * zoom.smallest}px, 100%, ${width * zoom.largest}px)`;
      this.overview.update();
    }
  }

  /** Tab stops at one block only; the arrow keys go to the others. */
  private makeLink(block: SVGGElement, index: number): void {
    block.tabIndex = index === 0 ? 0 : -1;
    block.role = "link";
    block.addEventListener("click", () => this.onReveal(labelOf(block)));
    block.addEventListener("keydown", (event) => {
      const neighbour = this.blocks[indexAfterKey(event.key, index, this.blocks.length) ?? -1];
      if (neighbour) {
        event.preventDefault();
        block.tabIndex = -1;
        neighbour.tabIndex = 0;
        neighbour.focus();
      } else if (event.key === "Enter") {
        this.onReveal(labelOf(block));
      }
    });
  }

  /** In the overview too. */
  private markEdge(): void {
    for (const marked of this.element.querySelectorAll(".current, .last, .next")) {
      marked.classList.remove("current", "last", "next");
    }
    if (!this.edge) {
      return;
    }
    const { last, next } = this.edge;
    const selectors = {
      current: `.edge[data-from="${last}"][data-to="${next}"]`,
      last: `.block[data-label="${last}"]`,
      next: `.block[data-label="${next}"]`,
    };
    for (const [mark, selector] of Object.entries(selectors)) {
      for (const part of this.element.querySelectorAll(selector)) {
        part.classList.add(mark);
      }
    }
  }

  private revealEdge(): void {
    const next = this.scroller.querySelector(".block.next");
    if (!next) {
      return;
    }
    const [block, view] = [next.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
    const isInView =
      block.top >= view.top + MARGIN_PIXELS &&
      block.bottom <= view.top + this.scroller.clientHeight - MARGIN_PIXELS &&
      block.left >= view.left &&
      block.right <= view.left + this.scroller.clientWidth;
    if (!isInView) {
      this.centre(next);
    }
  }

  private centre(part: Element | undefined): void {
    if (part) {
      const [block, view] = [part.getBoundingClientRect(), this.scroller.getBoundingClientRect()];
      this.scroller.scrollBy(
        block.left + block.width / 2 - (view.left + this.scroller.clientWidth / 2),
        block.top + block.height / 2 - (view.top + this.scroller.clientHeight / 2),
      );
    }
  }
}

function labelOf(block: SVGGElement): number {
  return Number(block.dataset.label);
}
