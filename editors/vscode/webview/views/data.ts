// What the views show, in the form in which the language server and the debug adapter send it.

export interface Drawing {
  procedures: { name: string; hasInverse: boolean }[];
  procedure: string;
  inverse: boolean;
  svg: string;
}

/** The labels of the block that ran last and of the one that runs next. */
export interface Edge {
  last: number;
  next: number;
}

export interface Configuration extends Edge {
  step: number;
  direction: "forward" | "backward";
  rule: string | null;
  /** π, top first. */
  stack: string[];
  stackTruncated?: boolean;
  /** The blocks as they run, so inverted within an uncall. An older binary does not send them. */
  lastText?: string;
  nextText?: string;
}

/** An end that is not final is only as far as the adapter has looked. */
export interface Timeline {
  first: number;
  firstIsFinal: boolean;
  last: number;
  lastIsFinal: boolean;
}

/** The value just after a change. A story's first point is the value before any, and names no statement. */
export interface StoryPoint {
  step: number;
  value: string;
  /** Null for a whole array or stack, and for a local that is not alive. */
  number: number | null;
  label?: number;
  text?: string;
  line?: number;
}

export interface Story {
  name: string;
  first: number;
  last: number;
  /** `first` and `last` are the ends of the run. */
  isComplete: boolean;
  isSampled: boolean;
  isCancelled: boolean;
  points: StoryPoint[];
  /** The steps at which the breakpoints stop. */
  breakpoints: number[];
  hasAllBreakpoints?: boolean;
}

export type StoryState =
  | { kind: "empty"; message: string }
  | { kind: "searching"; name: string; step?: number }
  | { kind: "failed"; name: string; message: string }
  /** `warning` says why the story may no longer be that of the run. */
  | { kind: "found"; story: Story; warning?: string };
