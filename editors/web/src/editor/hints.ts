// Labels and edges, drawn between the words of the program.

import type { Range, Text } from "@codemirror/state";
import { Decoration, WidgetType } from "@codemirror/view";
import type { InlayHint } from "vscode-languageserver-types";
import { html } from "../dom";
import { offsetOf } from "./positions";

class HintWidget extends WidgetType {
  constructor(
    private readonly text: string,
    private readonly className: string,
    private readonly tooltip: string,
  ) {
    super();
  }

  override eq(other: HintWidget): boolean {
    return this.text === other.text && this.className === other.className;
  }

  toDOM(): HTMLElement {
    const element = html("span", this.className, this.text);
    element.title = this.tooltip;
    return element;
  }

  /** A click on a hint places the cursor. */
  override ignoreEvent(): boolean {
    return false;
  }
}

export function hint(doc: Text, { position, label, tooltip, paddingRight }: InlayHint): Range<Decoration> {
  const text = typeof label === "string" ? label : label.map(({ value }) => value).join("");
  const className = paddingRight ? "hint hint-before" : "hint hint-after";
  const widget = new HintWidget(text, className, typeof tooltip === "string" ? tooltip : "");
  // The cursor stays beside the code, and what is typed there does not land beyond the hint.
  return Decoration.widget({ widget, side: paddingRight ? -1 : 1 }).range(offsetOf(doc, position));
}
