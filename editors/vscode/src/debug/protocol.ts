// What the debug adapter adds to the standard protocol. Lines and columns count from 1.

export interface SourceRange {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** The body of the event `janus/configuration`. */
export interface Configuration {
  step: number;
  direction: "forward" | "backward";
  rule: string | null;
  last: number;
  next: number;
  stack: string[];
  stackTruncated?: boolean;
  procedure: string;
  inverse: boolean;
  lastRange: SourceRange;
  nextRange: SourceRange;
}

/** The answer to `janus/timeline`. An end that is not final is only as far as the adapter has looked. */
export interface Timeline {
  first: number;
  firstIsFinal: boolean;
  last: number;
  lastIsFinal: boolean;
}
