// The server's diagnostics: underlined in the editor, and listed as text with their fixes.

import { type Diagnostic as Underline, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { Diagnostic, Range } from "vscode-languageserver-types";
import { button, html, part, redraw, withCode } from "../dom";
import type { Actions } from "../editor/actions";
import type { Editor } from "../editor/editor";
import { spanOf } from "../editor/positions";
import type { Offer } from "../notices";
import type { Server } from "../server";
import { debounced, oneAtATime } from "../support";

/** A line that is being typed is not yet wrong. */
const PAUSE_MILLISECONDS = 350;
const MOST_LISTED = 100;
/** The server tries each fix out, so only the first problems show theirs unasked. */
const MOST_WITH_FIXES = 3;
const SEVERITIES = ["error", "error", "warning", "info", "info"] as const;

export class ProblemsPane {
  private latest: { doc: Text; diagnostics: Diagnostic[] } | undefined;
  private readonly refresh = oneAtATime(() => this.draw());

  constructor(
    server: Server,
    private readonly editor: Editor,
    private readonly actions: Actions,
  ) {
    const refreshSoon = debounced(PAUSE_MILLISECONDS, this.refresh);
    server.diagnosed.listen((diagnostics) => {
      this.latest = { doc: editor.view.state.doc, diagnostics };
      if (diagnostics.length === 0 || !editor.view.hasFocus) {
        this.refresh();
      } else {
        refreshSoon();
      }
    });
    editor.replaced.listen(() => part("problems").replaceChildren());
  }

  private async draw(): Promise<void> {
    const { latest } = this;
    if (!latest || latest.doc !== this.editor.view.state.doc) {
      return;
    }
    // An error stops the run, so it comes before the warnings.
    const diagnostics = latest.diagnostics.toSorted((a, b) => (a.severity ?? 1) - (b.severity ?? 1));
    if (part("problems").childElementCount === 0 || diagnostics.length === 0) {
      this.show(diagnostics, []);
    }
    const firstOnes = diagnostics.slice(0, MOST_WITH_FIXES);
    const fixes = await Promise.all(
      firstOnes.map(({ range }) => this.actions.at(range, ["quickfix"]).catch(() => [])),
    );
    if (latest.doc === this.editor.view.state.doc) {
      this.show(diagnostics, fixes);
    }
  }

  private show(diagnostics: Diagnostic[], fixes: Offer[][]): void {
    const { view } = this.editor;
    view.dispatch(
      setDiagnostics(
        view.state,
        diagnostics.map((each, at) => underline(view.state.doc, each, fixes[at] ?? [])),
      ),
    );
    const rows = diagnostics.slice(0, MOST_LISTED).map((each, at) => this.row(each, fixes[at] ?? []));
    if (diagnostics.length > MOST_LISTED) {
      rows.push(html("li", "muted", `and ${diagnostics.length - MOST_LISTED} more`));
    }
    const wasEmpty = part("problems").childElementCount === 0;
    redraw(part("problems"), rows);
    // The list takes room from the editor, and must not cover the line that is being typed.
    if (wasEmpty && rows.length > 0 && view.hasFocus) {
      view.dispatch({ scrollIntoView: true });
    }
  }

  private row(diagnostic: Diagnostic, fixes: Offer[]): HTMLElement {
    const { range, code = "", relatedInformation = [] } = diagnostic;
    const severity = severityOf(diagnostic);
    const text = html("div", "", ...withCode(messageOf(diagnostic)), " ", html("span", "muted", `[${code}]`));
    for (const { location, message } of relatedInformation) {
      text.append(html("div", "muted", this.place(location.range), " ", ...withCode(message)));
    }
    if (fixes.length > 0) {
      text.append(
        html(
          "div",
          "fixes",
          ...fixes.map((fix) => button("plain", html("span", "", ...withCode(fix.title)), () => fix.act())),
        ),
      );
    }
    return html("li", "", html("span", `severity severity-${severity}`, severity), this.place(range), text);
  }

  private place(range: Range): HTMLElement {
    return button("link", `Line ${range.start.line + 1}`, () => {
      this.editor.select(range);
      this.editor.view.focus();
    });
  }
}

function severityOf({ severity = 1 }: Diagnostic): Underline["severity"] {
  return SEVERITIES[severity];
}

function messageOf({ message }: Diagnostic): string {
  return typeof message === "string" ? message : message.value;
}

function underline(doc: Text, diagnostic: Diagnostic, fixes: Offer[]): Underline {
  return {
    ...spanOf(doc, diagnostic.range),
    severity: severityOf(diagnostic),
    message: messageOf(diagnostic),
    renderMessage: () => html("span", "", ...withCode(messageOf(diagnostic))),
    actions: fixes.map((fix) => ({ name: fix.title, apply: () => fix.act() })),
  };
}
