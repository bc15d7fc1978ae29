// The calls in progress. Choosing one shows its variables and its place.

import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Debugger } from "../debug/debugger";
import { editorRange } from "../debug/run";
import { button, html, part, redraw } from "../dom";
import type { Editor } from "../editor/editor";
import { oneAtATime } from "../support";

const PAGE = 8;

export class CallStackPane {
  private levels = PAGE;
  private readonly refresh = oneAtATime(() => this.draw());

  constructor(
    private readonly debug: Debugger,
    private readonly editor: Editor,
  ) {
    debug.changed.listen(this.refresh);
    debug.cleared.listen(() => (this.levels = PAGE));
    this.refresh();
  }

  private async draw(): Promise<void> {
    const run = this.debug.stoppedRun;
    if (!run) {
      if (!this.debug.run) {
        part("frames").replaceChildren(html("p", "empty", "No calls."));
      }
      return;
    }
    const { stackFrames, totalFrames = 0 } = await run.frames(this.levels);
    const rows = stackFrames.map((frame) =>
      this.row(frame, run.chosenFrame ?? stackFrames[0]?.id, totalFrames),
    );
    if (totalFrames > stackFrames.length) {
      const more = button(
        "link more",
        `${(totalFrames - stackFrames.length).toLocaleString("en")} more`,
        () => {
          this.levels *= 4;
          this.refresh();
        },
      );
      more.ariaLabel = "Show more calls";
      rows.push(more);
    }
    redraw(part("frames"), rows);
  }

  private row(frame: DebugProtocol.StackFrame, chosen: number | undefined, innermost: number): HTMLElement {
    const { id, name, line, column } = frame;
    const row = button("row frame", html("code", "value", name), () => {
      this.debug.chooseFrame(id === innermost ? undefined : id);
      if (!this.debug.isStale) {
        this.editor.select(editorRange({ endLine: line, endColumn: column, ...frame }));
      }
    });
    row.append(html("span", "muted", `line ${line}`));
    row.title = name;
    row.ariaLabel = `Frame ${id}: ${name}, line ${line}`;
    row.ariaCurrent = String(id === chosen);
    return row;
  }
}
