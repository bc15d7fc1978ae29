/** Asks for one step at a time, so that a drag or a held key cannot flood the debugger. */
export class StepRequests {
  private isAwaitingMove = false;
  /** The latest wish since the move under way was asked for. */
  private queued: number | undefined;

  constructor(private readonly goTo: (step: number) => void) {}

  ask(step: number): void {
    if (this.isAwaitingMove) {
      this.queued = step;
    } else {
      this.isAwaitingMove = true;
      this.goTo(step);
    }
  }

  /** To be called at any news of the run. Says whether the user has already asked to be elsewhere. */
  proceed(): "moving on" | "arrived" {
    const step = this.queued;
    this.forget();
    if (step === undefined) {
      return "arrived";
    }
    this.ask(step);
    return "moving on";
  }

  forget(): void {
    this.isAwaitingMove = false;
    this.queued = undefined;
  }
}
