// The whole graph in small, beside one that does not fit. A frame marks the part in view, and can be dragged.

import { html } from "./dom";

/** Where this much of the graph is in view, an overview would only take room. */
const ENOUGH_IN_VIEW = 0.8;
/** The overview is narrow, and would be too short to point into if it kept the graph's proportions. */
const STRETCH = 2;

export class GraphOverview {
  private readonly frame = html("div", "janus-overview-frame");
  private readonly map = html("div", "janus-overview-map");
  readonly element = html("div", "janus-overview", this.map);

  constructor(private readonly scroller: HTMLElement) {
    this.element.hidden = true;
    // The keyboard and screen readers have the graph itself.
    this.element.ariaHidden = "true";
    this.element.title = "Overview: click or drag to move";
    scroller.addEventListener("scroll", () => this.placeFrame());
    new ResizeObserver(() => this.update()).observe(scroller);
    this.element.addEventListener("pointerdown", (event) => {
      this.element.setPointerCapture(event.pointerId);
      this.scrollTo(event);
    });
    this.element.addEventListener("pointermove", (event) => {
      if (this.element.hasPointerCapture(event.pointerId)) {
        this.scrollTo(event);
      }
    });
  }

  draw(picture: SVGSVGElement): void {
    const copy = picture.cloneNode(true) as SVGSVGElement;
    for (const text of copy.querySelectorAll("text, title")) {
      text.remove();
    }
    copy.setAttribute("preserveAspectRatio", "none");
    const { width, height } = picture.viewBox.baseVal;
    this.map.style.aspectRatio = `${width} / ${height * STRETCH}`;
    this.map.replaceChildren(copy, this.frame);
  }

  clear(): void {
    this.map.replaceChildren();
    this.element.hidden = true;
  }

  /** For when the graph or the room for it has changed size. */
  update(): void {
    const { clientWidth, clientHeight, scrollWidth, scrollHeight } = this.scroller;
    const inView = Math.min(clientWidth / scrollWidth, clientHeight / scrollHeight);
    if (inView < ENOUGH_IN_VIEW) {
      this.element.hidden = false;
    } else if (inView >= 1) {
      // Showing it shrinks the graph. With one threshold for both, it could come and go for ever.
      this.element.hidden = this.element.hidden || this.wouldFitWithoutOverview();
    }
    this.placeFrame();
  }

  private wouldFitWithoutOverview(): boolean {
    const { clientWidth, clientHeight, firstElementChild: picture } = this.scroller;
    const growth = (clientWidth + this.element.offsetWidth) / clientWidth;
    return (picture?.clientHeight ?? 0) * growth * ENOUGH_IN_VIEW <= clientHeight;
  }

  private placeFrame(): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight, scrollWidth, scrollHeight } = this.scroller;
    const { style } = this.frame;
    style.left = `${(100 * scrollLeft) / scrollWidth}%`;
    style.top = `${(100 * scrollTop) / scrollHeight}%`;
    style.width = `${(100 * clientWidth) / scrollWidth}%`;
    style.height = `${(100 * clientHeight) / scrollHeight}%`;
  }

  private scrollTo({ clientX, clientY }: PointerEvent): void {
    const map = this.map.getBoundingClientRect();
    const { clientWidth, clientHeight, scrollWidth, scrollHeight } = this.scroller;
    this.scroller.scrollTo(
      ((clientX - map.left) / map.width) * scrollWidth - clientWidth / 2,
      ((clientY - map.top) / map.height) * scrollHeight - clientHeight / 2,
    );
  }
}
