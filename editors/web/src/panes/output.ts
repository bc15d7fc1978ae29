// What the program prints, and a line for expressions and the debugger's commands.

import type { Debugger, Printed } from "../debug/debugger";
import { html, onEnter, part } from "../dom";
import { messageOf } from "../support";

/** A page with more would be slow to lay out, and typing with it. */
const MOST_CHARACTERS = 20_000;
const DRAW_MILLISECONDS = 50;

export class OutputPane {
  private readonly element = part("output");
  private pieces: Printed[] = [];
  private length = 0;
  private isCut = false;
  private isDrawDue = false;
  private readonly typedLines: string[] = [];
  private recalled = 0;

  constructor(private readonly debug: Debugger) {
    debug.printed.listen((piece) => this.add(piece));
    debug.cleared.listen(() => this.clear());
    const field = part("console", HTMLInputElement);
    onEnter(field, (line) => {
      field.value = "";
      this.recalled = this.typedLines.push(line);
      this.obey(line);
    });
    field.addEventListener("keydown", (event) => {
      if (event.key === "ArrowUp" || event.key === "ArrowDown") {
        event.preventDefault();
        const wanted = this.recalled + (event.key === "ArrowUp" ? -1 : 1);
        this.recalled = Math.min(Math.max(wanted, 0), this.typedLines.length);
        field.value = this.typedLines[this.recalled] ?? "";
      }
    });
  }

  private obey(line: string): void {
    this.debug.withRun(async (run) => {
      this.add({ text: `> ${line}\n`, category: "console" });
      try {
        const result = await run.obey(line, await run.frameId());
        this.add({ text: result === "" ? "" : `${result}\n`, category: "stdout" });
      } catch (error) {
        this.add({ text: `${messageOf(error)}\n`, category: "stderr" });
      }
    });
  }

  private clear(): void {
    this.pieces = [];
    this.length = 0;
    this.isCut = false;
    this.draw();
  }

  private add({ text, category }: Printed): void {
    const last = this.pieces.at(-1);
    if (last?.category === category) {
      last.text += text;
    } else {
      this.pieces.push({ text, category });
    }
    this.length += text.length;
    if (!this.isDrawDue) {
      this.isDrawDue = true;
      setTimeout(() => this.draw(), DRAW_MILLISECONDS);
    }
  }

  private dropOldest(): void {
    for (const piece of this.pieces) {
      const excess = Math.min(this.length - MOST_CHARACTERS, piece.text.length);
      if (excess <= 0) {
        break;
      }
      piece.text = piece.text.slice(excess);
      this.length -= excess;
      this.isCut = true;
    }
    this.pieces = this.pieces.filter(({ text }) => text !== "");
  }

  private draw(): void {
    const { element } = this;
    const isAtBottom = element.scrollHeight - element.scrollTop - element.clientHeight < 24;
    this.isDrawDue = false;
    this.dropOldest();
    const notice = `Only the last ${MOST_CHARACTERS.toLocaleString("en")} characters are shown.\n`;
    const pieces = this.isCut ? [{ text: notice, category: "console" }, ...this.pieces] : this.pieces;
    element.replaceChildren(...pieces.map(({ text, category }) => html("span", `printed-${category}`, text)));
    if (isAtBottom) {
      element.scrollTop = element.scrollHeight;
    }
  }
}
