// The strip that leads through the lessons. It never blocks the page, and sees when a task is done.

import type { Debugger } from "../debug/debugger";
import { html, part, withCode } from "../dom";
import type { Editor } from "../editor/editor";
import { remember } from "../preferences";
import type { Library } from "../programs/library";
import { LESSONS } from "./lessons";

export class Guide {
  /** Nothing while it is closed. */
  private index: number | undefined;
  private isDone = false;
  /** The example that the editor has, perhaps edited. */
  private example: string | undefined;
  /** The stop at which the lesson began, which cannot be its task done. */
  private firstStop: unknown;

  constructor(
    private readonly library: Library,
    editor: Editor,
    private readonly debug: Debugger,
  ) {
    const noteProgram = (): void => {
      this.example = library.origin.kind === "example" ? library.origin.name : undefined;
      if (this.example !== LESSONS[this.index ?? -1]?.example) {
        this.close();
      }
    };
    editor.replaced.listen(noteProgram);
    noteProgram();
    debug.changed.listen(() => this.noticeProgress());
    part("tutorial").addEventListener("click", () => {
      this.example = undefined;
      this.open(0);
    });
    part("guide-back").addEventListener("click", () => this.open((this.index ?? 0) - 1));
    part("guide-next").addEventListener("click", () => this.open((this.index ?? 0) + 1));
    part("guide-close").addEventListener("click", () => this.close());
    part("guide-show").addEventListener("click", () => {
      this.firstStop = undefined;
      LESSONS[this.index ?? -1]?.task?.demonstrate(debug, editor);
    });
  }

  open(index: number): void {
    const lesson = LESSONS[index];
    if (!lesson) {
      return this.close();
    }
    this.index = index;
    this.isDone = false;
    if (lesson.example !== this.example) {
      this.library.openExample(lesson.example);
      this.debug.prepare();
    }
    this.firstStop = this.debug.run?.stop;
    this.draw();
  }

  private close(): void {
    if (this.index !== undefined) {
      this.index = undefined;
      remember("guide", "seen");
      this.draw();
    }
  }

  private noticeProgress(): void {
    const run = this.debug.stoppedRun;
    const task = LESSONS[this.index ?? -1]?.task;
    if (run && run.stop !== this.firstStop && !this.isDone && task?.isDone(run)) {
      this.isDone = true;
      this.draw();
    }
  }

  private draw(): void {
    const { index = -1, isDone } = this;
    const lesson = LESSONS[index];
    part("guide").hidden = !lesson;
    for (const move of document.querySelectorAll<HTMLElement>(".move")) {
      move.classList.toggle("pointed-at", !isDone && move.dataset.name === lesson?.button);
    }
    if (!lesson) {
      return;
    }
    const { title, text, task } = lesson;
    part("guide").classList.toggle("guide-done", isDone);
    part("guide-count").textContent = isDone ? "✓" : `${index + 1}/${LESSONS.length}`;
    part("guide-title").textContent = title;
    part("guide-text").replaceChildren(...withMarks(isDone && task ? task.outcome : text));
    part("guide-back").hidden = index === 0;
    part("guide-next").textContent = index === LESSONS.length - 1 ? "Finish" : "Next";
    part("guide-next").className = isDone || !task ? "primary" : "plain";
    if (isDone && document.activeElement === part("guide-show")) {
      part("guide-next").focus();
    }
    part("guide-show").hidden = isDone || !task;
  }
}

function withMarks(text: string): (Node | string)[] {
  return text.split("*").flatMap((piece, index) => (index % 2 ? [html("b", "", piece)] : withCode(piece)));
}
