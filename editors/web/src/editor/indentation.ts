// Indenting while one types: a guess at once, by VS Code's rules, and then the server's word on the finished line.

import {
  indentOnInput,
  indentRange,
  indentService,
  indentUnit,
  type IndentContext,
} from "@codemirror/language";
import { EditorState, type Extension, Transaction } from "@codemirror/state";
import { EditorView, type ViewUpdate } from "@codemirror/view";
import type { TextEdit } from "vscode-languageserver-types";
import { indentationRules } from "../../../vscode/language-configuration.json";
import type { Server } from "../server";
import { positionOf, spanOf } from "./positions";

const UNIT = 4;
const OPENS = new RegExp(indentationRules.increaseIndentPattern);
const CLOSES = new RegExp(indentationRules.decreaseIndentPattern);
/** A closing word is known as such only when something other than a letter follows it. */
const JUST_CLOSED = /^\s*(fi|until|procedure|else|loop)[ (]$/;
/** A longer line is no header, and the patterns would be slow on it. */
const LONGEST_GUESSED_LINE = 500;

export function indentation(server: Server): Extension {
  return [
    indentUnit.of(" ".repeat(UNIT)),
    indentService.of(guess),
    indentOnInput(),
    EditorState.languageData.of(() => [{ indentOnInput: JUST_CLOSED, commentTokens: { line: "//" } }]),
    EditorView.updateListener.of((update) => {
      if (isNewLine(update)) {
        // Without the server, the guess stands.
        formatFinishedLine(server, update.view).catch(() => undefined);
      }
    }),
  ];
}

function guess(context: IndentContext, offset: number): number {
  const line = context.lineAt(offset, 1);
  if (/^\s*procedure\s/.test(line.text)) {
    return 0;
  }
  let above = line.from === context.simulatedBreak ? context.lineAt(line.from, -1) : undefined;
  while (!above || above.text.trim() === "") {
    const end = (above ?? line).from - 1;
    if (end < 0) {
      return 0;
    }
    above = context.lineAt(end, -1);
  }
  const opens = above.text.length < LONGEST_GUESSED_LINE && OPENS.test(above.text);
  const width = context.lineIndent(above.from, -1) + (opens ? UNIT : 0) - (CLOSES.test(line.text) ? UNIT : 0);
  return Math.max(width, 0);
}

function isNewLine({ transactions, changes }: ViewUpdate): boolean {
  let inserted = "";
  if (transactions.some((transaction) => transaction.annotation(Transaction.userEvent) === "input")) {
    changes.iterChanges((_fromA, _toA, _fromB, _toB, text) => (inserted += text.toString()));
  }
  return /^\n\s*$/.test(inserted);
}

/** The user types on meanwhile. That is no obstacle while the text up to the new line stays the same. */
async function formatFinishedLine(server: Server, view: EditorView): Promise<void> {
  const { doc, selection } = view.state;
  const newLine = doc.lineAt(selection.main.head);
  const edits = await server.ask<TextEdit[] | null>("textDocument/onTypeFormatting", {
    position: positionOf(doc, selection.main.head),
    ch: "\n",
    options: { tabSize: UNIT, insertSpaces: true },
  });
  const changes = (edits ?? [])
    .map(({ range, newText }) => ({ ...spanOf(doc, range), insert: newText }))
    .filter(({ to }) => to < newLine.from);
  if (changes.length === 0 || !view.state.doc.slice(0, newLine.from).eq(doc.slice(0, newLine.from))) {
    return;
  }
  const formatted = view.state.update({ changes });
  const start = formatted.changes.mapPos(newLine.from);
  const indent = indentRange(formatted.state, start, start);
  const all = formatted.changes.compose(indent);
  view.dispatch({ changes: all, selection: view.state.selection.map(all, 1), userEvent: "format" });
}
