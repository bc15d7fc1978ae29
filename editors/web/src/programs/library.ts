// Which program is in the editor, and keeping what the user types.
//
// An example or a linked program is only visited. The first edit makes a copy among the user's own, so opening
// one overwrites nothing.

import type { Editor } from "../editor/editor";
import { tell, warn } from "../notices";
import { recall, remember } from "../preferences";
import { debounced, isRecord, Signal } from "../support";
import { type Program, Shelf } from "./shelf";

export type Origin =
  { kind: "own"; id: string } | { kind: "example"; name: string } | { kind: "link" } | { kind: "new" };

export const FIRST_EXAMPLE = "sum3.janus";
const KEEP_MILLISECONDS = 200;

export class Library {
  readonly shelf = new Shelf(() => localStorage);
  origin: Origin = { kind: "new" };
  /** As it was last opened or kept. */
  program: Program = { name: "", text: "" };
  /** The list of programs, or which of them is open. */
  readonly changed = new Signal();

  private isUnkept = false;
  private hasWarned = false;

  constructor(private readonly editor: Editor) {
    const keepSoon = debounced(KEEP_MILLISECONDS, () => this.keep());
    editor.edited.listen(() => {
      this.isUnkept = true;
      // The first edit is kept at once, since a page that is being left can no longer note which program it shows.
      if (this.origin.kind === "own" || this.hasWarned) {
        keepSoon();
      } else {
        this.keep();
      }
    });
    addEventListener("pagehide", () => this.keep());
    addEventListener("beforeunload", (event) => {
      if (!this.keep()) {
        event.preventDefault();
      }
    });
    document.addEventListener("visibilitychange", () => this.keep());
    addEventListener("storage", () => this.changed.send());
  }

  /** Opens what this tab showed before a reload. Says whether there was such a thing. */
  reopen(): boolean {
    const state: unknown = history.state;
    if (isRecord(state) && typeof state.id === "string") {
      return this.showOwn(state.id);
    }
    return isRecord(state) && typeof state.name === "string" && this.showExample(state.name);
  }

  /** The program that the user last worked on, or else the first example. */
  openLatest(): void {
    const latest = [recall("latest") ?? "", ...[...this.shelf.all().keys()].reverse()];
    if (!latest.some((id) => this.showOwn(id))) {
      this.showExample(FIRST_EXAMPLE);
    }
  }

  openOwn(id: string): void {
    if (this.showOwn(id)) {
      remember("latest", id);
      this.dropLink();
    }
  }

  openExample(name: string): void {
    if (this.showExample(name)) {
      this.dropLink();
    }
  }

  openLinked(program: Program): boolean {
    return this.show({ kind: "link" }, program);
  }

  openNew(): void {
    if (this.show({ kind: "new" }, { name: this.shelf.freeName("untitled.janus"), text: "" })) {
      this.dropLink();
    }
  }

  openFile(program: Program): void {
    if (this.show({ kind: "new" }, program)) {
      this.dropLink();
      this.isUnkept = true;
      this.keep();
    }
  }

  deleteOwn(): void {
    if (this.origin.kind !== "own") {
      return;
    }
    const program = { ...this.program, text: this.editor.text };
    this.isUnkept = false;
    this.shelf.remove(this.origin.id);
    this.openLatest();
    this.dropLink();
    warn(`${program.name} is deleted.`, { title: "Undo", act: () => this.openFile(program) });
  }

  private showOwn(id: string): boolean {
    this.keep();
    const program = this.shelf.get(id);
    return program !== undefined && this.show({ kind: "own", id }, program);
  }

  private showExample(name: string): boolean {
    const example = EXAMPLES.find((candidate) => candidate.name === name);
    return example !== undefined && this.show({ kind: "example", name }, example);
  }

  private show(origin: Origin, program: Program): boolean {
    if (
      !this.keep() &&
      !confirm(`This browser could not keep ${this.program.name}. Leave it, and lose its text?`)
    ) {
      this.changed.send();
      return false;
    }
    this.isUnkept = this.hasWarned = false;
    this.program = program;
    this.setOrigin(origin);
    this.editor.replace(program.text);
    return true;
  }

  private setOrigin(origin: Origin): void {
    this.origin = origin;
    history.replaceState(origin, "");
    this.changed.send();
  }

  private dropLink(): void {
    history.replaceState(this.origin, "", location.pathname + location.search);
  }

  /** Says whether the text is safe. */
  private keep(): boolean {
    if (!this.isUnkept) {
      return true;
    }
    try {
      this.store();
      this.isUnkept = this.hasWarned = false;
    } catch {
      if (!this.hasWarned) {
        warn("This browser cannot keep your text: its storage is full or switched off. Save it to a file.");
      }
      this.hasWarned = true;
    }
    return !this.isUnkept;
  }

  private store(): void {
    const { origin, shelf } = this;
    const program = { ...this.program, text: this.editor.text };
    if (origin.kind === "own" && shelf.get(origin.id)?.text === this.program.text) {
      shelf.put(origin.id, program);
      this.program = program;
      return;
    }
    const id = shelf.newId();
    program.name = shelf.freeName(origin.kind === "example" ? `my-${program.name}` : program.name);
    shelf.put(id, program);
    this.program = program;
    this.setOrigin({ kind: "own", id });
    if (origin.kind === "own") {
      tell(`Another tab has changed this program, so your text is kept as ${program.name}.`);
    }
    // After a link, the plain address still opens what the user was working on before.
    if (origin.kind !== "link") {
      remember("latest", id);
    }
  }
}
