// Where a run stands in a text: the block that ran last, and the one that runs next.

import type { StateEffect } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import type { Range } from "vscode-languageserver-types";
import { Layer } from "./layer";
import { spanOf } from "./positions";

export interface Standing {
  last?: Range;
  next?: Range;
  isStuck: boolean;
}

export const blockMarks = new Layer();

/** Marks the blocks, and brings the next into view. */
export function markBlocks(view: EditorView, standing: Standing | undefined): void {
  const { doc } = view.state;
  const marks = [];
  const effects: StateEffect<unknown>[] = [];
  const last = standing?.last && spanOf(doc, standing.last);
  if (last && last.from < last.to) {
    marks.push(Decoration.mark({ class: "block-last" }).range(last.from, last.to));
  }
  if (standing?.next) {
    const { from, to } = spanOf(doc, standing.next);
    const kind = standing.isStuck ? "stuck" : "next";
    marks.push(Decoration.line({ class: `line-${kind}` }).range(doc.lineAt(from).from));
    if (from < to) {
      marks.push(Decoration.mark({ class: `block-${kind}` }).range(from, to));
    }
    effects.push(EditorView.scrollIntoView(from, { yMargin: 48, xMargin: 80 }));
  }
  view.dispatch({ effects: [blockMarks.replace(marks), ...effects] });
}
