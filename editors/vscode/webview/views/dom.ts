// Building elements. Strings become text nodes, so a program's text is never read as markup.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/** `name` is the tooltip, and what a screen reader says. */
export function button(caption: string, name: string, onPress: () => void): HTMLButtonElement {
  const element = html("button", "janus-control", caption);
  element.type = "button";
  element.title = name;
  element.ariaLabel = name;
  element.addEventListener("click", onPress);
  return element;
}

/** Where a key moves to in a list of `count` items, or nothing if it is not a key that moves. */
export function indexAfterKey(key: string, index: number, count: number): number | undefined {
  switch (key) {
    case "ArrowUp":
    case "ArrowLeft":
      return Math.max(index - 1, 0);
    case "ArrowDown":
    case "ArrowRight":
      return Math.min(index + 1, count - 1);
    case "Home":
      return 0;
    case "End":
      return count - 1;
    default:
      return undefined;
  }
}
