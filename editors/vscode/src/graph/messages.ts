// What the graph panel and its page say to each other.

import type { Configuration, Timeline } from "../debug/protocol";

export interface Drawing {
  procedures: { name: string; hasInverse: boolean }[];
  procedure: string;
  inverse: boolean;
  svg: string;
}

export interface RunView {
  configuration: Configuration;
  timeline: Timeline;
  isMoving: boolean;
  isEdited: boolean;
}

export type ToPage =
  | { kind: "drawing"; drawing: Drawing }
  | { kind: "problem"; message: string }
  | { kind: "run"; run: RunView | undefined };

export type FromPage =
  | { kind: "ready" }
  | { kind: "choose"; procedure: string; inverse: boolean }
  | { kind: "reveal"; label: number }
  | { kind: "goto"; step: number };
