// What the graph panel and its page say to each other.

import type { Configuration, Drawing, Timeline } from "../../webview/views/data";

export interface RunView {
  configuration: Configuration;
  timeline: Timeline;
  isMoving: boolean;
  isEdited: boolean;
}

/** What VS Code keeps for the page, and gives back when the window is reloaded. */
export interface GraphMemory {
  uri: string;
  procedure: string;
  inverse: boolean;
}

export type ToGraph =
  | { kind: "drawing"; drawing: Drawing; memory: GraphMemory }
  | { kind: "problem"; message: string }
  | { kind: "run"; run: RunView | undefined };

export type FromGraph =
  | { kind: "ready" }
  | { kind: "choose"; procedure: string; inverse: boolean }
  | { kind: "reveal"; label: number }
  | { kind: "goto"; step: number }
  | { kind: "save" };
