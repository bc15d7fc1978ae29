// Fixes and refactorings, and the menu that offers them with all else that can be done at the cursor.

import { findReferences, formatDocument, jumpToDefinition, renameSymbol } from "@codemirror/lsp-client";
import type { EditorView } from "@codemirror/view";
import type { CodeAction, CodeLens, Command, Range } from "vscode-languageserver-types";
import { indexAfterKey } from "../../../vscode/webview/views/dom";
import { button, html, withCode } from "../dom";
import { type Offer, tell } from "../notices";
import { PROGRAM_URI, type Server } from "../server";
import { toggleBreakpoint } from "./breakpoints";
import { commandsByLine } from "./lenses";
import { positionOf, rangeOf, spanOf } from "./positions";

interface MenuItem extends Offer {
  key?: string;
}

export class Actions {
  constructor(
    private readonly view: EditorView,
    private readonly server: Server,
    private readonly execute: (command: Command) => void,
  ) {}

  /** `only` names the kinds that are wanted. */
  async at(range: Range, only?: string[]): Promise<Offer[]> {
    const { doc } = this.view.state;
    const context = { diagnostics: [], only };
    const actions = await this.server.ask<CodeAction[] | null>("textDocument/codeAction", { range, context });
    return (actions ?? []).map((action) => ({
      title: action.title,
      act: (): void => {
        if (this.view.state.doc === doc) {
          this.carryOut(action);
        } else {
          tell("The text has changed since that was offered.");
        }
      },
    }));
  }

  async showMenu(): Promise<void> {
    const { view } = this;
    const { doc, selection } = view.state;
    const [offers, lenses] = await Promise.all([
      this.at(rangeOf(doc, selection.main)),
      this.server.ask<CodeLens[] | null>("textDocument/codeLens"),
    ]);
    const cursorLine = positionOf(doc, selection.main.head).line;
    const rows = [...commandsByLine(lenses ?? [])];
    const [, commands = []] = rows.findLast(([line]) => line <= cursorLine) ?? rows[0] ?? [];
    const runs = commands
      .filter(({ command }) => command !== "")
      .map((command) => ({ title: command.title, act: () => this.execute(command) }));
    const tools = [
      { title: "Rename…", key: "F2", act: () => renameSymbol(view) },
      { title: "Go to definition", key: "F12", act: () => jumpToDefinition(view) },
      { title: "Find references", key: "Shift+F12", act: () => findReferences(view) },
      { title: "Toggle breakpoint", key: "F9", act: () => toggleBreakpoint(view) },
      { title: "Format the program", key: "Shift+Alt+F", act: () => formatDocument(view) },
    ];
    this.openMenu([offers, tools, runs].filter((group) => group.length > 0));
  }

  private carryOut({ edit, command }: CodeAction): void {
    const { doc } = this.view.state;
    const edits = edit?.changes?.[PROGRAM_URI] ?? [];
    if (edits.length > 0) {
      const changes = this.view.state.changes(
        edits.map(({ range, newText }) => ({ ...spanOf(doc, range), insert: newText })),
      );
      // A fix may leave a hole for the user at the end of what it writes.
      let anchor = 0;
      changes.iterChanges(
        (_fromA, _toA, from, _toB, text) => (anchor = from + text.toString().replace(/\n\s*$/, "").length),
      );
      this.view.dispatch({ changes, selection: { anchor }, scrollIntoView: true });
      this.view.focus();
    }
    if (command) {
      this.execute(command);
    }
  }

  private openMenu(groups: MenuItem[][]): void {
    const menu = html("dialog", "menu");
    menu.ariaLabel = "Actions";
    for (const group of groups) {
      menu.append(html("div", "", ...group.map((item) => this.menuButton(menu, item))));
    }
    const items = [...menu.querySelectorAll("button")];
    menu.addEventListener("keydown", (event) => {
      const index = items.findIndex((item) => item === document.activeElement);
      const neighbour = items[indexAfterKey(event.key, index, items.length) ?? -1];
      if (neighbour) {
        event.preventDefault();
        neighbour.focus();
      }
    });
    // A click on the backdrop has the dialog as its target.
    menu.addEventListener("click", () => menu.close());
    menu.addEventListener("close", () => menu.remove());
    document.body.append(menu);
    menu.showModal();
    const cursor =
      this.view.coordsAtPos(this.view.state.selection.main.head) ?? this.view.dom.getBoundingClientRect();
    menu.style.left = `${Math.max(Math.min(cursor.left, innerWidth - menu.offsetWidth), 0)}px`;
    menu.style.top = `${Math.max(Math.min(cursor.bottom, innerHeight - menu.offsetHeight), 0)}px`;
  }

  private menuButton(menu: HTMLDialogElement, item: MenuItem): HTMLElement {
    const element = button("", html("span", "", ...withCode(item.title)), () => {
      menu.close();
      this.view.focus();
      item.act();
    });
    element.append(html("kbd", "", item.key ?? ""));
    return element;
  }
}
