// The page's debugger: it starts a run when one is needed, and tells the panes of it.

import { breakpointsOf } from "../editor/breakpoints";
import type { Editor } from "../editor/editor";
import { attempt, tell, warn } from "../notices";
import type { Server } from "../server";
import { asSentence, messageOf, oneAtATime, Signal } from "../support";
import type { BrokenClause, Destination, RunChoice } from "./choice";
import { storeListing } from "./finalStore";
import { Interview } from "./interview";
import { CONTINUE, LAST_CHANGE, type Move, REVERSE } from "./moves";
import { FIRST_STEP, LAST_STEP, type Place, Run } from "./run";

export interface Printed {
  text: string;
  /** As in the debug protocol: `stdout`, `stderr` or `console`. */
  category: string;
}

export class Debugger {
  run: Run | undefined;
  /** Why the last attempt gave no run. */
  refusal: string | undefined;
  /** What the next run starts from. It outlasts edits, so that a procedure can be mended and tried again. */
  choice: RunChoice = {};

  /** Anything about the run: that there is one, where it stands, its store, the chosen frame. */
  readonly changed = new Signal();
  readonly breakpointsPlaced = new Signal();
  readonly cleared = new Signal();
  readonly printed = new Signal<Printed>();
  readonly storyAdvanced = new Signal<number>();

  private readonly interview: Interview;
  /** Quick presses wait their turn, so that none is lost while a run starts. */
  private queue: Promise<unknown> = Promise.resolve();
  /** Counts the ends that the user has asked for, each of which drops what was waiting. */
  private stops = 0;

  constructor(
    private readonly module: WebAssembly.Module,
    server: Server,
    private readonly editor: Editor,
    private readonly programName: () => string,
  ) {
    this.interview = new Interview(server);
    editor.edited.listen(() => this.noticeEdit());
    editor.replaced.listen(() => {
      this.interview.forget();
      this.stop();
      this.cleared.send();
    });
    editor.breakpointsChanged.listen(oneAtATime(() => this.placeBreakpoints()));
  }

  /** The run is of another text than the editor now has. */
  get isStale(): boolean {
    return this.run !== undefined && this.run.text !== this.editor.text;
  }

  /** The run, if it stands still and can be looked at. */
  get stoppedRun(): Run | undefined {
    return this.run?.stop && !this.run.isMoving ? this.run : undefined;
  }

  /** Stands at step 0, if that needs no question. A program with errors is left without a word. */
  prepare(): void {
    this.enqueue(async () => {
      if (!this.run && !(await this.interview.needs({}))) {
        await this.launch({}, "quietly");
      }
    });
  }

  move(move: Move): void {
    this.withRun(async (run) => {
      // Going on from the end would end the session, and nothing could be undone any more.
      if (move.direction === "forward" && run.reason === "end" && !run.isMoving) {
        return;
      }
      await run.move(move.request);
      if (move === CONTINUE || (move === REVERSE && run.choice.backward)) {
        attempt(this.printResult(run));
      }
    });
  }

  goToLastChange(place: Place): void {
    this.withRun((run) => run.move(LAST_CHANGE.request, place));
  }

  /** Within the run that there is, even if its text is old. */
  goTo(step: number): void {
    this.enqueue(async () => {
      await this.run?.move("janus/goto", { step }).finally(() => this.changed.send());
    });
  }

  pause(): void {
    this.enqueue(async () => {
      if (this.run?.isMoving) {
        await this.run.move("pause");
      } else if (!this.run) {
        await this.ensureRun();
      }
    });
  }

  restart(): void {
    this.enqueue(() => this.askAndLaunch(this.choice));
  }

  stop(): void {
    this.stops++;
    this.choice = {};
    this.refusal = undefined;
    this.end();
  }

  /** Starts anew, and stands at step 0. */
  debug(choice: RunChoice): void {
    this.enqueue(() => this.askAndLaunch(choice));
  }

  /** Starts anew, and runs past all breakpoints to the other end or to a fault. */
  runThrough(choice: RunChoice): void {
    this.enqueue(async () => {
      const run = await this.askAndLaunch(choice);
      if (run) {
        await run.move("janus/goto", { step: choice.backward ? FIRST_STEP : LAST_STEP });
        attempt(this.printResult(run));
      }
    });
  }

  /** Starts anew on an input that the verifier has found, and stops where it fails. */
  debugFailure(choice: RunChoice, broken: BrokenClause | undefined): void {
    this.enqueue(async () => {
      const run = await this.launch(choice, "saying why not", broken);
      if (!broken) {
        await run?.move("janus/goto", { step: LAST_STEP });
      }
    });
  }

  /** Starts anew, and goes to where a link points. That may take long, and can be paused. */
  visit(choice: RunChoice, destination: Destination): void {
    const travel = async (run: Run): Promise<void> => {
      if (!(await run.travel(destination)) && run === this.run && run.reason !== "pause") {
        tell(`The link points at step ${destination.step}, but the run does not get there.`);
      }
    };
    this.enqueue(async () => {
      const run = await this.askAndLaunch(choice);
      if (run) {
        attempt(travel(run));
      }
    });
  }

  chooseFrame(id: number | undefined): void {
    if (this.run) {
      this.run.chosenFrame = id;
      this.changed.send();
    }
  }

  /** Does `act` in its turn, on a run of the text as it is then. */
  withRun(act: (run: Run) => Promise<unknown>): void {
    this.enqueue(async () => {
      const run = await this.ensureRun();
      if (run) {
        await act(run);
      }
    });
  }

  private enqueue(task: () => Promise<unknown>): void {
    const stops = this.stops;
    const isWanted = (): boolean => stops === this.stops;
    this.queue = this.queue
      .then(() => (isWanted() ? task() : undefined))
      .catch((error: unknown) => {
        if (isWanted()) {
          tell(asSentence(messageOf(error)));
        }
      });
  }

  private async ensureRun(): Promise<Run | undefined> {
    return this.run && !this.isStale ? this.run : this.askAndLaunch(this.choice);
  }

  private async askAndLaunch(choice: RunChoice): Promise<Run | undefined> {
    const stops = this.stops;
    const inputs = await this.interview.needs(choice);
    const complete = inputs ? await this.interview.hold(choice, inputs) : choice;
    if (!complete) {
      // Presses that were waiting would each ask again.
      this.stops++;
    }
    return complete && stops === this.stops ? this.launch(complete, "saying why not") : undefined;
  }

  private async launch(
    choice: RunChoice,
    manner: "quietly" | "saying why not",
    broken?: BrokenClause,
  ): Promise<Run | undefined> {
    const watched = [...(this.run?.watched.keys() ?? [])];
    this.run?.close();
    this.cleared.send();
    const run: Run = new Run(this.module, this.programName(), this.editor.text, choice, {
      changed: () => this.changed.send(),
      printed: (text, category): void => {
        // A fault, and a refusal, are shown where the position is.
        if (category !== "stderr") {
          this.printed.send({ text, category });
        }
      },
      storyAdvanced: (step) => this.storyAdvanced.send(step),
      ended: () => (run.stop ? this.end() : undefined),
      died: (reason) => this.recover(reason),
    });
    this.run = run;
    this.refusal = undefined;
    try {
      await run.launch(breakpointsOf(this.editor.view.state), broken);
    } catch (error) {
      if (run === this.run) {
        // A choice that fails, of a procedure that has gone say, must not stand in the way of the next press.
        this.choice = messageOf(error).startsWith("The program has errors") ? choice : {};
        this.refusal = manner === "quietly" ? undefined : messageOf(error);
        this.end();
      }
      return undefined;
    }
    this.choice = choice;
    // The watch of a local cannot be set at the start, and is dropped.
    await Promise.allSettled(watched.map((name) => run.watch({ name })));
    this.breakpointsPlaced.send();
    return run;
  }

  private end(): void {
    this.run?.close();
    this.run = undefined;
    this.changed.send();
    this.breakpointsPlaced.send();
  }

  private recover(reason: string): void {
    this.stops++;
    this.end();
    warn(`The debugger stopped: ${reason}. It restarts with your next move, and your text is safe.`);
  }

  private noticeEdit(): void {
    if (this.run?.isUntouched && this.run.stop) {
      this.end();
    } else if (this.run || this.refusal !== undefined) {
      this.refusal = undefined;
      this.changed.send();
    }
  }

  private async placeBreakpoints(): Promise<void> {
    if (!this.isStale) {
      await this.run?.setBreakpoints(breakpointsOf(this.editor.view.state));
      this.breakpointsPlaced.send();
    }
  }

  private async printResult(run: Run): Promise<void> {
    await run.untilStopped();
    const heading = { end: "Final store:\n", entry: "Initial store:\n" }[run.reason];
    if (heading !== undefined && run === this.run) {
      const stop = run.stop;
      const listing = await storeListing(run).catch(() => "");
      if (listing !== "" && run.stop === stop) {
        this.printed.send({ text: heading, category: "console" });
        this.printed.send({ text: listing, category: "stdout" });
      }
    }
  }
}
