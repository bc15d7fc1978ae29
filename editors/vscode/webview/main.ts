// The graph panel's page.

import type { FromPage, ToPage } from "../src/graph/messages";
import { Canvas } from "./canvas";
import { Chooser } from "./chooser";
import { element } from "./dom";
import { showRunStatus } from "./runStatus";
import { Slider } from "./slider";

const host = acquireVsCodeApi();
const send = (message: FromPage): void => host.postMessage(message);

const problem = element("problem", HTMLElement);
const chooser = new Chooser((procedure, inverse) => send({ kind: "choose", procedure, inverse }));
const canvas = new Canvas((label) => send({ kind: "reveal", label }));
const slider = new Slider((step) => send({ kind: "goto", step }));

window.addEventListener("message", ({ data: message }: MessageEvent<ToPage>) => {
  switch (message.kind) {
    case "drawing":
      problem.hidden = true;
      chooser.show(message.drawing);
      canvas.draw(message.drawing.svg);
      break;
    case "problem":
      problem.hidden = false;
      problem.textContent = message.message;
      canvas.draw(undefined);
      break;
    case "run":
      showRunStatus(message.run);
      slider.show(message.run);
      canvas.highlight(
        message.run?.isMoving || message.run?.isEdited ? undefined : message.run?.configuration,
      );
      break;
  }
});

send({ kind: "ready" });
