// Completions from the server. Tab accepts one; Enter never does, since a finished word may begin a longer one.

import {
  acceptCompletion,
  autocompletion,
  type Completion,
  type CompletionContext,
  completionKeymap,
  type CompletionResult,
  snippet,
} from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { type CompletionItem, InsertTextFormat } from "vscode-languageserver-types";
import type { Server } from "../server";
import { offsetOf, positionOf } from "./positions";

/** The protocol's last stop is 0; CodeMirror's is the highest. */
const LAST_STOP = "99";

export function completion(server: Server): Extension {
  const keys = [
    ...completionKeymap.filter(({ key }) => key !== "Enter"),
    { key: "Tab", run: acceptCompletion },
  ];
  return [
    autocompletion({
      override: [(context) => complete(server, context)],
      defaultKeymap: false,
      icons: false,
    }),
    Prec.high(keymap.of(keys)),
  ];
}

async function complete(server: Server, context: CompletionContext): Promise<CompletionResult | null> {
  const { doc } = context.state;
  if (!context.explicit && !context.matchBefore(/[\p{L}_.][\p{L}\p{N}_']*/u)) {
    return null;
  }
  const answer = await server
    .ask<CompletionItem[] | { items: CompletionItem[] } | null>("textDocument/completion", {
      position: positionOf(doc, context.pos),
    })
    .catch(() => null);
  const items = Array.isArray(answer) ? answer : (answer?.items ?? []);
  const edit = items[0]?.textEdit;
  if (!edit || !("range" in edit)) {
    return null;
  }
  return { from: offsetOf(doc, edit.range.start), options: items.map(option) };
}

function option({ label, detail, sortText, textEdit, insertTextFormat }: CompletionItem): Completion {
  const text = textEdit?.newText ?? label;
  const apply = insertTextFormat === InsertTextFormat.Snippet ? snippet(template(text)) : text;
  return { label, detail, sortText, apply };
}

/** A bare `$1` repeats the text of `${1:i}`. CodeMirror needs that text at each. */
function template(text: string): string {
  const defaults = new Map([...text.matchAll(/\$\{(\d+):([^}]*)\}/g)].map(([, stop, word]) => [stop, word]));
  return text.replace(/\$(\d+)/g, (_, stop: string) => {
    return `\${${stop === "0" ? LAST_STOP : stop}:${defaults.get(stop) ?? ""}}`;
  });
}
