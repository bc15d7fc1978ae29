// A row of questions in one input box, with a way back and a check of each answer.

import * as vscode from "vscode";

export interface Question {
  /** For the title, which stays in view while a message takes the place of the prompt. */
  subject: string;
  prompt: string;
  suggestion: string;
  /** What is wrong with an answer, given those to the earlier questions. */
  check(answer: string, earlier: string[]): Promise<string | undefined>;
}

const KEEP_THE_REST: vscode.QuickInputButton = {
  iconPath: new vscode.ThemeIcon("run-all"),
  tooltip: "Start, with the other values as they are",
};

/** Nothing if the user cancels. */
export function ask(title: string, questions: Question[]): Promise<string[] | undefined> {
  return new Promise((resolve) => new Questionnaire(title, questions, resolve).show());
}

class Questionnaire {
  private readonly box = vscode.window.createInputBox();
  private readonly answers: string[];
  private index = 0;
  /** An Enter that comes while an answer is checked is meant for the next question, so it waits its turn. */
  private turn = Promise.resolve();

  constructor(
    private readonly title: string,
    private readonly questions: Question[],
    private readonly finish: (answers: string[] | undefined) => void,
  ) {
    this.answers = questions.map(({ suggestion }) => suggestion);
    // The user may need to scroll the program to answer.
    this.box.ignoreFocusOut = true;
    this.box.onDidChangeValue(() => void this.check());
    this.box.onDidAccept(() => this.inTurn(() => this.accept()));
    this.box.onDidTriggerButton((button) =>
      this.inTurn(() => (button === KEEP_THE_REST ? this.acceptAll() : this.goBack())),
    );
    this.box.onDidHide(() => {
      this.box.dispose();
      finish(undefined);
    });
  }

  show(): void {
    this.showQuestion(0);
    this.box.show();
  }

  private inTurn(action: () => Promise<unknown> | undefined): void {
    this.turn = this.turn.then(async () => {
      await action();
    });
  }

  private showQuestion(index: number): void {
    const { box, questions } = this;
    this.index = index;
    if (questions.length > 1) {
      [box.step, box.totalSteps] = [index + 1, questions.length];
    }
    box.title = `${this.title}: ${questions[index]?.subject ?? ""}`;
    box.prompt = questions[index]?.prompt;
    box.value = this.answers[index] ?? "";
    box.valueSelection = [0, box.value.length];
    box.validationMessage = undefined;
    box.buttons = [
      ...(index > 0 ? [vscode.QuickInputButtons.Back] : []),
      ...(index + 1 < questions.length ? [KEEP_THE_REST] : []),
    ];
  }

  /** An answer that has changed meanwhile is not right yet: its own check follows. */
  private async check(): Promise<"right" | "not right"> {
    const [index, answer] = [this.index, this.box.value];
    const problem = await this.questions[index]?.check(answer, this.answers.slice(0, index));
    if (index !== this.index || answer !== this.box.value) {
      return "not right";
    }
    this.box.validationMessage = problem;
    return problem === undefined ? "right" : "not right";
  }

  private async accept(): Promise<"asks on" | "stays" | "finished"> {
    if ((await this.check()) !== "right") {
      return "stays";
    }
    this.answers[this.index] = this.box.value.trim();
    if (this.index + 1 < this.questions.length) {
      this.showQuestion(this.index + 1);
      return "asks on";
    }
    this.finish(this.answers);
    this.box.hide();
    return "finished";
  }

  /** Stops at the first value that is wrong. */
  private async acceptAll(): Promise<void> {
    let outcome = await this.accept();
    while (outcome === "asks on") {
      outcome = await this.accept();
    }
  }

  private goBack(): undefined {
    this.answers[this.index] = this.box.value;
    this.showQuestion(Math.max(this.index - 1, 0));
  }
}
