// The inverse program, with its labels, and the position during an uncall.

import { EditorState } from "@codemirror/state";
import { EditorView, lineNumbers } from "@codemirror/view";
import type { Range, SemanticTokens } from "vscode-languageserver-types";
import type { Debugger } from "../debug/debugger";
import { part, withCode } from "../dom";
import { blockMarks, markBlocks } from "../editor/blockMarks";
import { colours } from "../editor/colouring";
import type { Editor } from "../editor/editor";
import { hint } from "../editor/hints";
import { Layer } from "../editor/layer";
import type { Server } from "../server";
import { asSentence, messageOf, oneAtATime } from "../support";

/** The answer to `janus/inverse`. */
interface Inverse {
  text: string | null;
  problem?: string;
  blocks?: { label: number; range: Range }[];
}

const INVERSE_URI = "playground:/inverse";

export class InversePane {
  /** Nothing while the program has no inverse. */
  text: string | undefined;
  readonly refresh = oneAtATime(() => this.draw());

  private readonly layer = new Layer();
  private readonly view: EditorView;
  private blocks = new Map<number, Range>();
  private invertedText: string | undefined;

  constructor(
    private readonly server: Server,
    private readonly editor: Editor,
    private readonly debug: Debugger,
  ) {
    const extensions = [
      lineNumbers(),
      this.layer,
      blockMarks,
      EditorView.lineWrapping,
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": "Inverse program", inputmode: "none" }),
    ];
    this.view = new EditorView({ parent: part("inverse-text"), extensions });
    editor.settled.listen(this.refresh);
    editor.replaced.listen(this.refresh);
    debug.changed.listen(() => this.markPosition());
  }

  private async draw(): Promise<void> {
    const source = this.editor.text;
    if (part("inverse").hidden || source === this.invertedText) {
      this.markPosition();
      return;
    }
    const inverse = await this.server
      .ask<Inverse>("janus/inverse")
      .catch((error: unknown): Inverse => ({ text: null, problem: messageOf(error) }));
    const tokens = inverse.text === null ? null : await this.tokensOf(inverse.text);
    this.invertedText = source;
    this.text = inverse.text ?? undefined;
    this.blocks = new Map(inverse.blocks?.map(({ label, range }) => [label, range]));

    const problem = inverse.text === null ? asSentence(inverse.problem ?? "this program has no inverse") : "";
    part("inverse-problem").replaceChildren(...withCode(problem));
    part("inverse-problem").hidden = inverse.text !== null;
    part("inverse-text").hidden = part("inverse-tools").hidden = inverse.text === null;
    const { state } = this.view;
    const doc = state.toText(inverse.text ?? "");
    const written = [...this.blocks].filter(
      ([, { start, end }]) => start.line < end.line || start.character < end.character,
    );
    const labels = written.map(([label, { end }]) => hint(doc, { position: end, label: `ℓ${label}` }));
    const effects = this.layer.replace([...colours(this.server, doc, tokens), ...labels]);
    this.view.dispatch({ changes: { from: 0, to: state.doc.length, insert: doc }, effects });
    this.markPosition();
  }

  /** The server colours only what is open, so the inverse is open for a moment. */
  private async tokensOf(text: string): Promise<SemanticTokens | null> {
    const { client } = this.server;
    const textDocument = { uri: INVERSE_URI };
    client.notification("textDocument/didOpen", {
      textDocument: { ...textDocument, languageId: "janus", version: 0, text },
    });
    try {
      return await client.request("textDocument/semanticTokens/full", { textDocument });
    } finally {
      client.didClose(INVERSE_URI);
    }
  }

  private markPosition(): void {
    const run = this.debug.stoppedRun;
    const stop = run?.text === this.invertedText ? run?.stop : undefined;
    const standing = stop && {
      last: this.blocks.get(stop.last),
      next: this.blocks.get(stop.next),
      isStuck: run?.fault !== undefined,
    };
    markBlocks(this.view, standing);
  }
}
