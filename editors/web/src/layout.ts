// The frame of the page: tabs, the borders that can be dragged, and the theme.

import { indexAfterKey } from "../../vscode/webview/views/dom";
import { part } from "./dom";
import { recall, remember } from "./preferences";
import { Signal } from "./support";

const SMALLEST_PANE_PIXELS = 90;
const KEY_PIXELS = 24;

export const tabShown = new Signal();

function tabsBeside(tab: Element): HTMLElement[] {
  return [...(tab.parentElement?.querySelectorAll<HTMLElement>("[role=tab]") ?? [])];
}

export function showTab(panel: string): void {
  const chosen = part(`${panel}-tab`);
  for (const tab of tabsBeside(chosen)) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    part(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
  }
  document.body.dataset[chosen.parentElement?.dataset.place ?? ""] = panel;
  tabShown.send();
}

function connectTab(tab: HTMLElement): void {
  tab.addEventListener("click", () => showTab(tab.getAttribute("aria-controls") ?? ""));
  tab.addEventListener("keydown", ({ key }) => {
    const tabs = tabsBeside(tab);
    const neighbour = tabs[indexAfterKey(key, tabs.indexOf(tab), tabs.length) ?? -1];
    neighbour?.click();
    neighbour?.focus();
  });
}

/** A border sets the size of the pane to its right, or below it, through a variable of that pane's name. */
function connectBorder(border: HTMLElement): void {
  const name = border.getAttribute("aria-controls") ?? "";
  const isUpright = border.ariaOrientation === "vertical";
  const pane = (): DOMRect => part(name).getBoundingClientRect();
  const resize = (pixels: number): void => {
    const largest = (isUpright ? innerWidth : innerHeight) * 0.6;
    const size = Math.min(Math.max(pixels, SMALLEST_PANE_PIXELS), largest);
    part("workspace").style.setProperty(`--${name}-size`, `${size}px`);
  };
  border.addEventListener("pointerdown", (event) => {
    event.preventDefault();
    border.setPointerCapture(event.pointerId);
  });
  border.addEventListener("pointermove", ({ pointerId, clientX, clientY }) => {
    if (border.hasPointerCapture(pointerId)) {
      resize(isUpright ? pane().right - clientX : pane().bottom - clientY);
    }
  });
  border.addEventListener("keydown", ({ key }) => {
    const growth = { ArrowLeft: 1, ArrowUp: 1, ArrowRight: -1, ArrowDown: -1 }[key];
    if (growth !== undefined) {
      resize((isUpright ? pane().width : pane().height) + growth * KEY_PIXELS);
    }
  });
}

/** The system's theme, until the user asks for the other. */
function connectTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = recall("theme");
  const isDark = (): boolean => chosen === "dark" || (chosen !== "light" && system.matches);
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    part("theme").title = part("theme").ariaLabel = isDark() ? "Use the light theme" : "Use the dark theme";
  };
  part("theme").addEventListener("click", () => {
    const wantsDark = !isDark();
    const other = wantsDark ? "dark" : "light";
    chosen = wantsDark === system.matches ? "system" : other;
    remember("theme", chosen);
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}

export function connectLayout(): void {
  for (const tab of document.querySelectorAll<HTMLElement>("[role=tab]")) {
    connectTab(tab);
  }
  for (const border of document.querySelectorAll<HTMLElement>("[role=separator]")) {
    connectBorder(border);
  }
  connectTheme();
  part("help").addEventListener("click", () => part("help-dialog", HTMLDialogElement).showModal());
}
