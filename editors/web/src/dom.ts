// Building the page. Strings become text nodes, so a program's text is never read as markup.

import { html, svg } from "../../vscode/webview/views/dom";

export { html };

/** A part of index.html. */
export function part<Kind extends HTMLElement = HTMLElement>(id: string, kind?: new () => Kind): Kind {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) {
    throw new Error(`index.html has no fitting #${id}`);
  }
  return element as Kind;
}

export function button(className: string, caption: Node | string, onPress: () => void): HTMLButtonElement {
  const element = html("button", className, caption);
  element.type = "button";
  element.addEventListener("click", onPress);
  return element;
}

const dot = (x: number, y: number): string => `M${x - 0.8} ${y}a.8.8 0 1 0 1.6 0a.8.8 0 1 0-1.6 0`;

/** Outlines on a grid of 16. A backward move shows its forward twin, mirrored. */
const ICONS = {
  run: "M4.5 3l8.5 5-8.5 5z",
  over: `M2 9a6 5.5 0 0 1 11.5-1.5M14 3.5v4.3H9.7${dot(8, 13)}`,
  into: `M2 2.5h4a4 4 0 0 1 4 4v3M7 6.8l3 3 3-3${dot(10, 13.5)}`,
  out: `M5 10V8a4 4 0 0 1 4-4h4.5M11 1.2L13.8 4 11 6.8${dot(5, 13.5)}`,
  pause: "M5.5 3v10M10.5 3v10",
  stop: "M4 4h8v8H4z",
  restart: "M3.2 6A5.2 5.2 0 1 1 3 9.5M2.8 2.5v3.7h3.7",
  lastChange: "M3 3v10M14 8H6M9 4.8L5.8 8 9 11.2",
  story: "M1.5 13h4V8.5h4V4h5",
  watch: "M5.2 3h5.6l2.9 5-2.9 5H5.2L2.3 8z",
  edit: "M3 13l.7-3L11 2.7 13.3 5 6 12.3z",
  close: "M4 4l8 8M12 4l-8 8",
  open: "M6 4l4 4-4 4",
};
export type Icon = keyof typeof ICONS;

export function icon(name: Icon): SVGElement {
  const attributes = { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": "true" };
  return svg("svg", attributes, svg("path", { d: ICONS[name] }));
}

/** `name` is the tooltip, and what a screen reader says. */
export function iconButton(picture: Icon, name: string, onPress: () => void): HTMLButtonElement {
  const element = button("icon-button", icon(picture), onPress);
  element.title = element.ariaLabel = name;
  return element;
}

/** For code, which a tablet must not correct. */
export function codeField(name: string, value = ""): HTMLInputElement {
  const field = html("input", "code-field");
  field.ariaLabel = name;
  field.value = value;
  field.spellcheck = false;
  field.autocapitalize = "off";
  field.autocomplete = "off";
  field.setAttribute("autocorrect", "off");
  return field;
}

export function onEnter(field: HTMLInputElement, act: (text: string) => void): void {
  field.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && !event.isComposing && field.value.trim() !== "") {
      event.preventDefault();
      act(field.value.trim());
    }
  });
}

/** A message, with what stands between backticks set as code. */
export function withCode(message: string): (Node | string)[] {
  return message.split(/`([^`\n]+)`/).map((piece, index) => (index % 2 ? html("code", "", piece) : piece));
}

/** Redraws a list. The focus stays on the control of the same name, so that the keyboard keeps its place. */
export function redraw(container: HTMLElement, children: Node[]): void {
  const focused = document.activeElement;
  // A parameter and the global that it refers to may have the same name.
  const namesakes = (): HTMLElement[] =>
    [...container.querySelectorAll<HTMLElement>("[aria-label]")].filter(
      ({ ariaLabel }) => ariaLabel === focused?.ariaLabel,
    );
  const index = namesakes().findIndex((control) => control === focused);
  container.replaceChildren(...children);
  if (index >= 0) {
    namesakes()[index]?.focus({ preventScroll: true });
  }
}

export function download(name: string, contents: BlobPart): void {
  const link = html("a", "");
  link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
