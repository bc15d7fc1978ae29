// The story's page: it joins the view to the extension.

import type { FromStory, ToStory } from "../src/story/messages";
import { FocusKeeper } from "./focusKeeper";
import { StoryView } from "./views/storyView";

const host = acquireVsCodeApi();
const send = (message: FromStory): void => host.postMessage(message);

const focus = new FocusKeeper();
const story = new StoryView({
  find: (place): void => send({ kind: "find", place }),
  cancel: (): void => send({ kind: "cancel" }),
  goTo: (step): void => {
    focus.moveAsked();
    send({ kind: "goto", step });
  },
});
document.body.append(story.element);

window.addEventListener("message", ({ data: message }: MessageEvent<ToStory>) => {
  switch (message.kind) {
    case "state":
      story.show(message.state);
      break;
    case "step":
      focus.runStopped();
      story.showStep(message.step);
      break;
  }
});

send({ kind: "ready" });
