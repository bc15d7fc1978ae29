// The debugger's buttons, and their keys.

import type { Debugger } from "../debug/debugger";
import { BACKWARD_MOVES, FORWARD_MOVES, LAST_CHANGE, type Move } from "../debug/moves";
import { button, html, icon, type Icon, part } from "../dom";

interface Control {
  name: string;
  icon: Icon;
  keys: string[];
  explanation: string;
  isMirrored?: boolean;
  press(): void;
}

const KEY_NAMES: Record<string, string> = { ArrowLeft: "←", ArrowRight: "→" };

export function connectToolbar(debug: Debugger): void {
  const ofMove = (move: Move): Control => ({
    ...move,
    isMirrored: BACKWARD_MOVES.includes(move),
    press: () => debug.move(move),
  });
  const pause: Control = {
    name: "Pause",
    icon: "pause",
    keys: ["F6"],
    explanation: "Interrupt a long run",
    press: () => debug.pause(),
  };
  const restart: Control = {
    name: "Restart",
    icon: "restart",
    keys: ["Ctrl+Shift+F5"],
    explanation: "Start again, with the text as it is now",
    press: () => debug.restart(),
  };
  const stop: Control = {
    name: "Stop",
    icon: "stop",
    keys: ["Shift+F5"],
    explanation: "End the run, and forget its values",
    press: () => debug.stop(),
  };
  const groups = {
    backward: BACKWARD_MOVES.map(ofMove),
    pause: [pause],
    forward: FORWARD_MOVES.map(ofMove),
    other: [ofMove(LAST_CHANGE), restart, stop],
  };
  for (const [name, controls] of Object.entries(groups)) {
    part("moves").append(html("div", `move-group move-group-${name}`, ...controls.map(buttonOf)));
  }
  const controls = Object.values(groups).flat();
  part("move-keys").append(...controls.map(helpRow));

  const obey = (event: KeyboardEvent): void => {
    const name = nameOf(event);
    const control = controls.find(({ keys }) => keys.includes(name));
    const isTaken = /[←→]/.test(name) && usesArrows(event.target);
    if (control && !isTaken && !document.querySelector("dialog[open]")) {
      event.preventDefault();
      event.stopPropagation();
      control.press();
    }
  };
  addEventListener("keydown", obey, { capture: true });
}

function buttonOf(control: Control): HTMLElement {
  const element = button(control.isMirrored ? "move mirrored" : "move", icon(control.icon), () =>
    control.press(),
  );
  element.append(html("span", "", control.name));
  element.title = `${control.explanation} (${control.keys.join(" or ")})`;
  element.dataset.name = control.name;
  return element;
}

function helpRow({ name, keys }: Control): HTMLElement {
  return html("tr", "", html("td", "", name), html("td", "", ...keys.map((key) => html("kbd", "", key))));
}

function nameOf({ ctrlKey, metaKey, shiftKey, altKey, key }: KeyboardEvent): string {
  const modifiers = [ctrlKey || metaKey ? "Ctrl+" : "", shiftKey ? "Shift+" : "", altKey ? "Alt+" : ""];
  return modifiers.join("") + (KEY_NAMES[key] ?? key);
}

/** The arrows step only where they mean nothing else. */
function usesArrows(target: EventTarget | null): boolean {
  const users = "input, select, .cm-editor, .janus-view, [role=tab], [role=separator]";
  return target instanceof Element && target.closest(users) !== null;
}
