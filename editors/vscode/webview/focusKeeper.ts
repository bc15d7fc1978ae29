/** The editor takes the focus a little after the page has heard of the stop. */
const THEFT_DELAY_MS = 1500;

/**
 * VS Code focuses the editor at each stop, and an extension cannot ask it not to. That would end stepping by
 * arrow key after one step, so a page that asked for the move takes the focus back.
 */
export class FocusKeeper {
  private holder: Element | null = null;
  private isAwaitingStop = false;
  private expectsTheftUntil = 0;

  constructor() {
    window.addEventListener("blur", () => {
      const { holder } = this;
      if (holder instanceof HTMLElement && performance.now() < this.expectsTheftUntil) {
        // One stop takes it once. The next time, it is the user who leaves.
        if (!this.isAwaitingStop) {
          this.expectsTheftUntil = 0;
        }
        setTimeout(() => holder.focus({ preventScroll: true }));
      }
    });
  }

  moveAsked(): void {
    this.isAwaitingStop = true;
    this.expectsTheftUntil = performance.now() + THEFT_DELAY_MS;
    // A press focuses its target only after its handlers have run.
    setTimeout(() => {
      if (document.activeElement !== document.body) {
        this.holder = document.activeElement;
      }
    });
  }

  runStopped(): void {
    if (this.isAwaitingStop && document.hasFocus()) {
      this.expectsTheftUntil = performance.now() + THEFT_DELAY_MS;
    }
    this.isAwaitingStop = false;
  }
}
