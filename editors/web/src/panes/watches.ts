// Expressions that are evaluated at every stop.

import type { Debugger } from "../debug/debugger";
import { html, iconButton, onEnter, part, redraw, withCode } from "../dom";
import { messageOf, oneAtATime } from "../support";

export class WatchesPane {
  private readonly expressions = new Set<string>();
  readonly refresh = oneAtATime(() => this.draw());

  constructor(private readonly debug: Debugger) {
    const field = part("new-watch", HTMLInputElement);
    onEnter(field, (expression) => {
      field.value = "";
      this.expressions.add(expression);
      this.refresh();
    });
    debug.changed.listen(this.refresh);
  }

  clear(): void {
    this.expressions.clear();
    this.refresh();
  }

  private async draw(): Promise<void> {
    if (!this.debug.run?.isMoving) {
      redraw(
        part("watches"),
        await Promise.all([...this.expressions].map((expression) => this.row(expression))),
      );
    }
  }

  private async row(expression: string): Promise<HTMLElement> {
    const remove = iconButton("close", `Remove the watch ${expression}`, () => {
      this.expressions.delete(expression);
      this.refresh();
      part("new-watch").focus();
    });
    const name = html("code", "name leaf", expression);
    return html("div", "row", name, ...(await this.value(expression)), html("span", "row-actions", remove));
  }

  private async value(expression: string): Promise<HTMLElement[]> {
    const run = this.debug.stoppedRun;
    if (!run) {
      return [];
    }
    try {
      const value = await run.evaluate(expression, "watch", await run.frameId());
      return [html("span", "muted", "→"), html("code", "value", value)];
    } catch (error) {
      const problem = html("span", "value muted", ...withCode(messageOf(error)));
      problem.title = messageOf(error);
      return [problem];
    }
  }
}
