// What the story's view and its page say to each other.

import type { StoryState } from "../../webview/views/data";

export type ToStory = { kind: "state"; state: StoryState } | { kind: "step"; step: number | undefined };

export type FromStory =
  { kind: "ready" } | { kind: "find"; place: string } | { kind: "cancel" } | { kind: "goto"; step: number };
