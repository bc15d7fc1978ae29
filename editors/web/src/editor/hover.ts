// Hovers. They quote the program's comments, so they are built from text, and no Markdown becomes markup.

import type { Extension } from "@codemirror/state";
import { type EditorView, hoverTooltip, type Tooltip } from "@codemirror/view";
import type { Hover, MarkupContent } from "vscode-languageserver-types";
import { html } from "../dom";
import type { Server } from "../server";
import { positionOf, spanOf } from "./positions";

/** The server writes three things: fenced code, a divider, and paragraphs in which all markup is escaped. */
const SECTION = /^(`{3,})janus\n([^]*?)\n\1$|[^\n]+(?:\n[^\n]+)*/gm;

export function hover(server: Server): Extension {
  return hoverTooltip((view, offset) => tooltipAt(server, view, offset), { hideOnChange: true });
}

async function tooltipAt(server: Server, view: EditorView, offset: number): Promise<Tooltip | null> {
  const { doc } = view.state;
  const position = positionOf(doc, offset);
  const answer = await server.ask<Hover | null>("textDocument/hover", { position }).catch(() => null);
  if (!answer?.range) {
    return null;
  }
  const { from, to } = spanOf(doc, answer.range);
  const sections = [...(answer.contents as MarkupContent).value.matchAll(SECTION)].map(section);
  const line = doc.lineAt(offset);
  return {
    pos: Math.max(from, line.from),
    end: Math.min(to, line.to),
    create: () => ({ dom: html("div", "hover", ...sections) }),
  };
}

function section([whole, , code]: RegExpExecArray): HTMLElement {
  if (code !== undefined) {
    return html("pre", "", code);
  }
  return whole === "---" ? html("hr", "") : html("p", "", whole.replace(/\\(.)/g, "$1"));
}
