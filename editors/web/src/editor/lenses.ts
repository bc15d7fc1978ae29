// The row above each procedure: ways to run it, and its verdict.

import type { Range, Text } from "@codemirror/state";
import { Decoration, WidgetType } from "@codemirror/view";
import type { CodeLens, Command } from "vscode-languageserver-types";
import { button, html } from "../dom";

const ROW_PIXELS = 22;

class LensWidget extends WidgetType {
  constructor(
    private readonly commands: Command[],
    private readonly execute: (command: Command) => void,
  ) {
    super();
  }

  override eq(other: LensWidget): boolean {
    return JSON.stringify(this.commands) === JSON.stringify(other.commands);
  }

  override get estimatedHeight(): number {
    return ROW_PIXELS;
  }

  toDOM(): HTMLElement {
    const row = html("div", "lenses");
    for (const command of this.commands) {
      if (command.command === "") {
        row.append(html("span", "lens-note", command.title));
      } else {
        const lens = button("lens", command.title, () => this.execute(command));
        // The keyboard reaches them through the menu of actions.
        lens.tabIndex = -1;
        row.append(lens);
      }
    }
    return row;
  }
}

/** By the number of their line, from 0, in order. */
export function commandsByLine(lenses: CodeLens[]): Map<number, Command[]> {
  const rows = new Map<number, Command[]>();
  for (const { range, command } of lenses.toSorted((a, b) => a.range.start.line - b.range.start.line)) {
    if (command) {
      rows.set(range.start.line, [...(rows.get(range.start.line) ?? []), command]);
    }
  }
  return rows;
}

export function lensRows(
  doc: Text,
  lenses: CodeLens[],
  execute: (command: Command) => void,
): Range<Decoration>[] {
  return [...commandsByLine(lenses)].map(([line, commands]) => {
    const row = Decoration.widget({ widget: new LensWidget(commands, execute), block: true, side: -1 });
    return row.range(doc.line(line + 1).from);
  });
}
