// The editor of the program, with all that the language server draws in it.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { nextDiagnostic, previousDiagnostic } from "@codemirror/lint";
import {
  findReferencesKeymap,
  formatKeymap,
  jumpToDefinitionKeymap,
  renameKeymap,
  signatureHelp,
} from "@codemirror/lsp-client";
import { search, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState, type Extension, type Text } from "@codemirror/state";
import {
  Decoration,
  drawSelection,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  placeholder,
  tooltips,
  type ViewUpdate,
} from "@codemirror/view";
import type {
  CodeLens,
  Command,
  DocumentHighlight,
  InlayHint,
  Range,
  SemanticTokens,
} from "vscode-languageserver-types";
import { PROGRAM_URI, type Server } from "../server";
import { debounced, oneAtATime, Signal } from "../support";
import { blockMarks } from "./blockMarks";
import { breakpointField, breakpointGutters } from "./breakpoints";
import { colours } from "./colouring";
import { completion } from "./completion";
import { hint } from "./hints";
import { hover } from "./hover";
import { indentation } from "./indentation";
import { Layer } from "./layer";
import { lensRows } from "./lenses";
import { positionOf, rangeOf, spanOf } from "./positions";

/** Labels are renumbered, and lenses come and go, only in a pause of the typing. */
const PAUSE_MILLISECONDS = 300;

export class Editor {
  readonly view: EditorView;
  readonly edited = new Signal();
  /** Another program has taken the place of the text. */
  readonly replaced = new Signal();
  /** The cursor or the text has changed, and then stayed so for a moment. */
  readonly settled = new Signal();
  readonly breakpointsChanged = new Signal();
  readonly lensChosen = new Signal<Command>();

  private readonly layers = {
    colours: new Layer(),
    hints: new Layer(),
    lenses: new Layer(),
    uses: new Layer(),
  };
  private readonly language = new Compartment();
  private server: Server | undefined;
  private cached: { doc: Text; text: string } | undefined;

  private readonly refreshColours = oneAtATime(() => this.askForColours());
  private readonly refreshNotes = oneAtATime(() => this.askForNotes());
  private readonly settleSoon = debounced(PAUSE_MILLISECONDS, () => this.settle());

  /** It can be read and typed in before the server is there. */
  constructor(parent: HTMLElement) {
    this.view = new EditorView({ parent, state: this.stateOf("") });
  }

  get text(): string {
    const { doc } = this.view.state;
    if (this.cached?.doc !== doc) {
      this.cached = { doc, text: doc.toString() };
    }
    return this.cached.text;
  }

  connect(server: Server): void {
    this.server = server;
    this.view.dispatch({ effects: this.language.reconfigure(this.languageSupport()) });
    server.outdated.listen(() => this.refreshAll());
    this.refreshAll();
  }

  /** Undo does not reach back into the earlier program. */
  replace(text: string): void {
    this.view.setState(this.stateOf(text));
    this.view.scrollDOM.scrollTo(0, 0);
    this.server?.sync();
    this.refreshAll();
    this.replaced.send();
    this.breakpointsChanged.send();
  }

  select(range: Range): void {
    const { from, to } = spanOf(this.view.state.doc, range);
    const effects = EditorView.scrollIntoView(from, { yMargin: 48 });
    this.view.dispatch({ selection: { anchor: from, head: to }, effects });
  }

  private stateOf(doc: string): EditorState {
    const keys = [
      { key: "Tab", run: indentMore, shift: indentLess },
      { key: "F8", run: nextDiagnostic, shift: previousDiagnostic },
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
    ];
    const extensions = [
      breakpointGutters(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      history(),
      drawSelection(),
      bracketMatching(),
      search({ top: true }),
      tooltips({ parent: document.body }),
      placeholder("Type a Janus program here, such as  x += 1"),
      EditorView.lineWrapping,
      EditorState.allowMultipleSelections.of(true),
      EditorView.contentAttributes.of({ "aria-label": "Program" }),
      Object.values(this.layers),
      blockMarks,
      this.language.of(this.languageSupport()),
      keymap.of(keys),
      EditorView.updateListener.of((update) => this.notice(update)),
    ];
    return EditorState.create({ doc, extensions });
  }

  private languageSupport(): Extension {
    const { server } = this;
    if (!server) {
      return [];
    }
    return [
      server.client.plugin(PROGRAM_URI, "janus"),
      completion(server),
      hover(server),
      indentation(server),
      signatureHelp(),
      keymap.of([...formatKeymap, ...renameKeymap, ...jumpToDefinitionKeymap, ...findReferencesKeymap]),
    ];
  }

  private notice(update: ViewUpdate): void {
    if (update.docChanged) {
      this.server?.sync();
      this.edited.send();
    }
    if (update.docChanged || update.viewportMoved) {
      this.refreshColours();
    }
    if (update.docChanged || update.viewportMoved || update.selectionSet) {
      this.settleSoon();
    }
    const [before, after] = [update.startState.field(breakpointField), update.state.field(breakpointField)];
    if (before !== after && before.size + after.size > 0) {
      this.breakpointsChanged.send();
    }
  }

  private settle(): void {
    this.refreshNotes();
    this.settled.send();
  }

  private refreshAll(): void {
    this.refreshColours();
    this.refreshNotes();
  }

  private async askForColours(): Promise<void> {
    const { server, view } = this;
    const { doc } = view.state;
    if (server) {
      const range = rangeOf(doc, view.viewport);
      const tokens = await server.ask<SemanticTokens | null>("textDocument/semanticTokens/range", { range });
      if (view.state.doc === doc) {
        view.dispatch({ effects: this.layers.colours.replace(colours(server, doc, tokens)) });
      }
    }
  }

  /** Hints, lenses, and the other uses of the name at the cursor. */
  private async askForNotes(): Promise<void> {
    const { server, view, layers } = this;
    const { doc, selection } = view.state;
    if (!server) {
      return;
    }
    const [hints, lenses, uses] = await Promise.all([
      server.ask<InlayHint[] | null>("textDocument/inlayHint", { range: rangeOf(doc, view.viewport) }),
      server.ask<CodeLens[] | null>("textDocument/codeLens"),
      server.ask<DocumentHighlight[] | null>("textDocument/documentHighlight", {
        position: positionOf(doc, selection.main.head),
      }),
    ]);
    if (view.state.doc !== doc) {
      return;
    }
    const spans = view.hasFocus ? (uses ?? []).map(({ range }) => spanOf(doc, range)) : [];
    const useMark = Decoration.mark({ class: "use" });
    const effects = [
      layers.hints.replace((hints ?? []).map((each) => hint(doc, each))),
      layers.lenses.replace(lensRows(doc, lenses ?? [], (command) => this.lensChosen.send(command))),
      layers.uses.replace(
        spans.filter(({ from, to }) => from < to).map(({ from, to }) => useMark.range(from, to)),
      ),
    ];
    view.dispatch({ effects });
  }
}
