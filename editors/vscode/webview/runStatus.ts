// The last rule, the two labels and π.

import type { RunView } from "../src/graph/messages";
import { element, setText } from "./dom";

export function showRunStatus(run: RunView | undefined): void {
  element("run", HTMLElement).hidden = !run;
  if (!run) {
    return;
  }
  const { rule, direction, last, next, stack, stackTruncated } = run.configuration;
  element("run", HTMLElement).classList.toggle("moving", run.isMoving);
  element("edited", HTMLElement).hidden = !run.isEdited;
  setText("rule", rule === null ? "none yet" : `${rule}, ${direction}`);
  setText("last", `last ℓ${last}`);
  setText("next", `next ℓ${next}`);
  setText("stack", [...stack, stackTruncated ? "…" : "[]"].join(" : "));
}
