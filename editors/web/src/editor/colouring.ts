// Colours, all from the server's semantic tokens: the page knows no keyword.

import type { Range, Text } from "@codemirror/state";
import { Decoration } from "@codemirror/view";
import type { SemanticTokens } from "vscode-languageserver-types";
import type { Server } from "../server";
import { offsetOf } from "./positions";

const NUMBERS_PER_TOKEN = 5;

export function colours(server: Server, doc: Text, tokens: SemanticTokens | null): Range<Decoration>[] {
  const types = server.client.serverCapabilities?.semanticTokensProvider?.legend.tokenTypes ?? [];
  const marks = types.map((type) => Decoration.mark({ class: `token-${type}` }));
  const data = tokens?.data ?? [];
  const ranges = [];
  let [line, character] = [0, 0];
  for (let index = 0; index < data.length; index += NUMBERS_PER_TOKEN) {
    const [lines = 0, characters = 0, length = 0, type = 0] = data.slice(index, index + NUMBERS_PER_TOKEN);
    line += lines;
    character = lines === 0 ? character + characters : characters;
    const from = offsetOf(doc, { line, character });
    const to = Math.min(from + length, doc.length);
    const mark = marks[type];
    if (mark && from < to) {
      ranges.push(mark.range(from, to));
    }
  }
  return ranges;
}
