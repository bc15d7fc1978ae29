// The graph panel's page: it joins the views to the extension.

import type { FromGraph, GraphMemory, RunView, ToGraph } from "../src/graph/messages";
import { FocusKeeper } from "./focusKeeper";
import { html } from "./views/dom";
import { GraphView } from "./views/graphView";
import { RuleView } from "./views/ruleView";
import { TimelineView } from "./views/timelineView";

const host = acquireVsCodeApi<GraphMemory>();
const send = (message: FromGraph): void => host.postMessage(message);

const focus = new FocusKeeper();
const graph = new GraphView({
  choose: (choice): void => send({ kind: "choose", ...choice }),
  reveal: (label): void => send({ kind: "reveal", label }),
  save: (): void => send({ kind: "save" }),
});
const rule = new RuleView();
const timeline = new TimelineView((step) => {
  focus.moveAsked();
  send({ kind: "goto", step });
});
const edited = html("p", "janus-warning", "The file has changed. Restart the run to follow it in the graph.");
const footer = html("footer", "", edited, rule.element, timeline.element);
footer.hidden = true;
document.body.append(graph.element, footer);

function showRun(run: RunView | undefined): void {
  footer.hidden = !run;
  edited.hidden = !run?.isEdited;
  if (!run) {
    timeline.reset();
    graph.highlight(undefined);
  } else if (run.isMoving) {
    rule.dim();
    timeline.showMoving();
    graph.highlight(undefined);
  } else {
    focus.runStopped();
    rule.show(run.configuration);
    timeline.show(run.timeline, run.configuration.step);
    graph.highlight(run.isEdited ? undefined : run.configuration);
  }
}

window.addEventListener("message", ({ data: message }: MessageEvent<ToGraph>) => {
  switch (message.kind) {
    case "drawing":
      graph.show(message.drawing);
      host.setState(message.memory);
      break;
    case "problem":
      graph.showProblem(message.message);
      break;
    case "run":
      showRun(message.run);
      break;
  }
});

send({ kind: "ready" });
