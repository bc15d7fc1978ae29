// One launch of one text: where it stands, and what can be asked of it.

import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Range } from "vscode-languageserver-types";
import type { SourceRange, Stop } from "../../../vscode/src/debug/protocol";
import type { LineBreakpoint } from "../editor/breakpoints";
import { Adapter } from "./adapter";
import type { BrokenClause, Destination, RunChoice, StoreEdit } from "./choice";

export type Variable = DebugProtocol.Variable;

/** A variable or cell, by its parent in the tree or by an expression. */
export type Place = { variablesReference: number; name: string } | { expression: string; frameId?: number };

export interface RunListener {
  /** It has begun to move, has stopped, or its store was changed. */
  changed(): void;
  printed(text: string, category: string): void;
  storyAdvanced(step: number): void;
  ended(): void;
  died(reason: string): void;
}

/** `janus/goto` ends early at either end of the run. */
export const FIRST_STEP = -Number.MAX_SAFE_INTEGER;
export const LAST_STEP = Number.MAX_SAFE_INTEGER;

const STORE_FILE = "the link's store";
const THREAD = { threadId: 1 };

export class Run {
  readonly adapter: Adapter;
  stop: Stop | undefined;
  /** The protocol's name for why it has stopped. */
  reason = "entry";
  fault: string | undefined;
  isMoving = false;
  /** The user has done nothing with it, so nothing is lost if it ends. */
  isUntouched = true;
  /** The frame that the user has chosen since the stop. */
  chosenFrame: number | undefined;
  /** Nothing once the store was changed in a way that no command can repeat. */
  edits: StoreEdit[] | undefined = [];
  /** By line, where the adapter has moved a breakpoint, or why it has refused one. */
  breakpointNotes = new Map<number, string>();
  /** The data breakpoints: each place with the adapter's name for it. */
  readonly watched = new Map<string, string>();
  /** Counts the changes to the store and the breakpoints, either of which outdates a story. */
  revision = 0;

  /** What the debugger has just said. It is held back until it is known whether it announces a stop. */
  private remark: string | undefined;
  private awaitingStop: (() => void)[] = [];

  constructor(
    module: WebAssembly.Module,
    private readonly name: string,
    readonly text: string,
    readonly choice: RunChoice,
    private readonly listener: RunListener,
  ) {
    const files = new Map([
      [STORE_FILE, choice.store ?? ""],
      [name, text],
    ]);
    this.adapter = new Adapter(module, files, {
      event: (event, body) => this.hear(event, body),
      died: (reason) => listener.died(reason),
    });
  }

  /** It then stands at step 0, or is on its way to the broken clause. */
  async launch(breakpoints: LineBreakpoint[], broken?: BrokenClause): Promise<void> {
    const store = this.choice.store === undefined ? undefined : STORE_FILE;
    await this.adapter.ask("initialize", { adapterID: "janus" });
    const start = broken ? { startAt: broken.step, failure: broken.message } : { stopOnEntry: true };
    this.isUntouched = !broken;
    await this.adapter.ask("launch", { ...this.choice, ...start, store, program: this.name });
    await this.setBreakpoints(breakpoints);
    await this.adapter.ask("configurationDone");
  }

  close(): void {
    this.adapter.close();
    this.wake();
  }

  /** Returns when the move has begun. A quick one has ended by then. */
  async move(request: string, args: object = {}): Promise<void> {
    this.isUntouched = false;
    await this.adapter.ask(request, { ...THREAD, ...args });
  }

  /** Returns when it has stopped, wherever that is. */
  async goTo(step: number): Promise<void> {
    if (step !== this.stop?.step || this.isMoving) {
      await this.move("janus/goto", { step });
    }
    await this.untilStopped();
  }

  async untilStopped(): Promise<void> {
    if (this.isMoving) {
      await new Promise<void>((wake) => this.awaitingStop.push(wake));
    }
  }

  /** Says whether it got there: it may have been paused, or be too short. */
  async travel({ edits, step }: Destination): Promise<boolean> {
    for (const edit of edits) {
      await this.goTo(edit.step);
      if (this.stop?.step !== edit.step) {
        return false;
      }
      await this.obey(edit.command, edit.frame);
    }
    await this.goTo(step);
    return this.stop?.step === step;
  }

  async frames(levels: number): Promise<DebugProtocol.StackTraceResponse["body"]> {
    return this.adapter.ask("stackTrace", { ...THREAD, levels });
  }

  /** The chosen frame, or else the innermost. */
  async frameId(): Promise<number | undefined> {
    return this.chosenFrame ?? (await this.frames(1)).stackFrames[0]?.id;
  }

  async scopes(): Promise<DebugProtocol.Scope[]> {
    const frameId = await this.frameId();
    return (await this.adapter.ask<DebugProtocol.ScopesResponse["body"]>("scopes", { frameId })).scopes;
  }

  async variables(variablesReference: number, count: number): Promise<Variable[]> {
    const args = { variablesReference, count };
    return (await this.adapter.ask<DebugProtocol.VariablesResponse["body"]>("variables", args)).variables;
  }

  async evaluate(expression: string, context: string, frameId?: number): Promise<string> {
    const args = { expression, context, frameId };
    return (await this.adapter.ask<DebugProtocol.EvaluateResponse["body"]>("evaluate", args)).result;
  }

  /** Carries out a line of the console. */
  async obey(command: string, frame: number | undefined): Promise<string> {
    const step = this.stop?.step ?? 0;
    this.isUntouched = false;
    const result = await this.evaluate(command, "repl", frame);
    if (/^set\s+[^=]+=/.test(command)) {
      this.edits?.push({ step, frame, command });
      this.noteNewStore();
    }
    return result;
  }

  async assign(parent: number, { name, evaluateName }: Variable, value: string): Promise<void> {
    const frame = await this.frameId();
    // An entry of a stack has no expression, nor has a global that a local hides.
    if (evaluateName !== undefined && this.chosenFrame === undefined) {
      await this.obey(`set ${evaluateName} = ${value}`, frame);
    } else {
      await this.adapter.ask("setVariable", { variablesReference: parent, name, value });
      this.edits = undefined;
      this.isUntouched = false;
      this.noteNewStore();
    }
  }

  async setBreakpoints(breakpoints: LineBreakpoint[]): Promise<void> {
    const args = { source: { path: this.name }, breakpoints };
    const answer = await this.adapter.ask<DebugProtocol.SetBreakpointsResponse["body"]>(
      "setBreakpoints",
      args,
    );
    this.breakpointNotes = new Map(
      breakpoints.map(({ line }, at) => [line, answer.breakpoints[at]?.message ?? ""]),
    );
    this.revision++;
  }

  async watch(place: { variablesReference?: number; name: string }): Promise<void> {
    type Info = DebugProtocol.DataBreakpointInfoResponse["body"];
    const { dataId, description } = await this.adapter.ask<Info>("dataBreakpointInfo", place);
    if (dataId === null) {
      throw new Error(description);
    }
    this.watched.set(description, dataId);
    await this.sendWatched();
  }

  async unwatch(name: string): Promise<void> {
    this.watched.delete(name);
    await this.sendWatched();
  }

  private async sendWatched(): Promise<void> {
    const breakpoints = [...this.watched.values()].map((dataId) => ({ dataId }));
    await this.adapter.ask("setDataBreakpoints", { breakpoints });
    this.revision++;
  }

  /** The step that was stuck may not be so any more. */
  private noteNewStore(): void {
    this.revision++;
    if (this.fault !== undefined) {
      this.fault = undefined;
      this.reason = "step";
    }
    this.listener.changed();
  }

  private hear(event: string, body: unknown): void {
    switch (event) {
      case "output": {
        const { output, category = "console" } = body as DebugProtocol.OutputEvent["body"];
        this.printRemark();
        if (category === "console") {
          this.remark = output;
          queueMicrotask(() => this.printRemark());
        } else {
          this.listener.printed(output, category);
        }
        break;
      }
      case "continued":
        this.isMoving = true;
        this.listener.changed();
        break;
      case "stopped":
        ({ reason: this.reason, text: this.fault } = body as DebugProtocol.StoppedEvent["body"]);
        // The page says itself that the run is at an end, and does not let it finish as the adapter advises.
        if (this.reason === "entry" || this.reason === "end") {
          this.remark = undefined;
        }
        this.isMoving = false;
        this.chosenFrame = undefined;
        break;
      // It follows each stop, and each change to the store.
      case "janus/configuration":
        this.stop = body as Stop;
        this.listener.changed();
        this.wake();
        break;
      case "janus/storyProgress":
        this.listener.storyAdvanced((body as { step: number }).step);
        break;
      case "terminated":
        this.listener.ended();
        break;
    }
  }

  private printRemark(): void {
    if (this.remark !== undefined) {
      this.listener.printed(this.remark, "console");
      this.remark = undefined;
    }
  }

  private wake(): void {
    for (const wake of this.awaitingStop.splice(0)) {
      wake();
    }
  }
}

/** The debug protocol counts from 1, and the editor from 0. */
export function editorRange({ line, column, endLine, endColumn }: SourceRange): Range {
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: endLine - 1, character: endColumn - 1 },
  };
}
