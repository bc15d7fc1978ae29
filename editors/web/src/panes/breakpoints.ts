// The list of breakpoints, and the dialog for their options.

import type { Debugger } from "../debug/debugger";
import { button, codeField, html, icon, iconButton, part, redraw, withCode } from "../dom";
import {
  type BreakpointOptions,
  breakpointsOf,
  type LineBreakpoint,
  setBreakpoint,
} from "../editor/breakpoints";
import type { Editor } from "../editor/editor";
import { attempt } from "../notices";

const OPTIONS: { key: keyof BreakpointOptions; caption: string; example: string; word: string }[] = [
  { key: "condition", caption: "Stop only if", example: "i > 2 && a[i] = 0", word: "if" },
  { key: "hitCondition", caption: "Stop only at hit", example: "3, or >= 3, or % 3", word: "hit" },
  { key: "logMessage", caption: "Print instead", example: "a[{i}] is {a[i]}", word: "print" },
];

export class BreakpointsPane {
  constructor(
    private readonly debug: Debugger,
    private readonly editor: Editor,
  ) {
    editor.breakpointsChanged.listen(() => this.draw());
    debug.breakpointsPlaced.listen(() => this.draw());
    this.draw();
  }

  private draw(): void {
    const rows = [
      ...breakpointsOf(this.editor.view.state).flatMap((breakpoint) => this.lineRows(breakpoint)),
      ...[...(this.debug.run?.watched.keys() ?? [])].map((name) => this.dataRow(name)),
    ];
    redraw(
      part("breakpoints"),
      rows.length > 0 ? rows : [html("p", "empty", "Click a line's number, or press F9.")],
    );
  }

  private lineRows(breakpoint: LineBreakpoint): HTMLElement[] {
    const { view } = this.editor;
    const { line } = breakpoint;
    const options = OPTIONS.flatMap(({ key, word }) =>
      breakpoint[key] ? [`${word} ${breakpoint[key]}`] : [],
    );
    const summary = options.join(", ") || view.state.doc.line(line).text.trim().slice(0, 100);
    const edit = iconButton("edit", `Options of the breakpoint on line ${line}`, () =>
      this.askForOptions(breakpoint),
    );
    const remove = iconButton("close", `Remove the breakpoint on line ${line}`, () =>
      setBreakpoint(view, line),
    );
    const name = html("span", "name", html("span", "breakpoint"), `Line ${line}`);
    const row = html(
      "div",
      "row",
      name,
      html("code", "value muted", summary),
      html("span", "row-actions", edit, remove),
    );
    const note = this.debug.isStale ? undefined : this.debug.run?.breakpointNotes.get(line);
    return note ? [row, html("p", "empty", ...withCode(note))] : [row];
  }

  private dataRow(name: string): HTMLElement {
    const remove = iconButton("close", `Remove the breakpoint on ${name}`, () => {
      attempt(
        this.debug.run?.unwatch(name).then(() => this.debug.breakpointsPlaced.send()) ?? Promise.resolve(),
      );
    });
    const caption = html("span", "name data-breakpoint", icon("watch"), html("code", "", name));
    return html(
      "div",
      "row",
      caption,
      html("span", "value muted", "changes"),
      html("span", "row-actions", remove),
    );
  }

  private askForOptions(breakpoint: LineBreakpoint): void {
    const questions = OPTIONS.map(({ key, caption, example }) => {
      const field = codeField(caption, breakpoint[key]);
      field.placeholder = example;
      return { key, field, row: html("label", "", html("span", "", caption), field) };
    });
    const dialog = html("dialog", "dialog");
    const form = html(
      "form",
      "",
      html("h2", "", `The breakpoint on line ${breakpoint.line}`),
      html("div", "questions", ...questions.map(({ row }) => row)),
      html(
        "div",
        "dialog-buttons",
        button("plain", "Cancel", () => dialog.close()),
        html("button", "primary", "Set"),
      ),
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      dialog.close();
      const options = questions.map(({ key, field }) => [key, field.value.trim() || undefined]);
      setBreakpoint(this.editor.view, breakpoint.line, Object.fromEntries(options) as BreakpointOptions);
    });
    dialog.ariaLabel = "Breakpoint";
    dialog.addEventListener("close", () => dialog.remove());
    dialog.append(form);
    document.body.append(dialog);
    dialog.showModal();
  }
}
