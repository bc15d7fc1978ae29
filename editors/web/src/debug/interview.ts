// Asks for what a run needs: its arguments or its result, and its input.

import { button, codeField, html, withCode } from "../dom";
import type { Server } from "../server";
import { asSentence, oneAtATime } from "../support";
import type { RunChoice } from "./choice";

/** The answer to `janus/inputs`. */
export interface Inputs {
  entry: string;
  variables: { name: string; declaration: string; example: string }[];
  reads: boolean;
}

interface Problem {
  /** Null for the tape. */
  name: string | null;
  message: string;
}

interface Question {
  name: Problem["name"];
  field: HTMLInputElement;
  problem: HTMLElement;
  row: HTMLElement;
}

export class Interview {
  /** By procedure and direction. */
  private readonly answers = new Map<string, RunChoice>();

  constructor(private readonly server: Server) {}

  /** Nothing if there is nothing to ask, or if the server cannot say; the adapter then says what is wrong. */
  async needs({ entry, backward, values, input, store }: RunChoice): Promise<Inputs | undefined> {
    const inputs = await this.server.ask<Inputs>("janus/inputs", { entry, backward }).catch(() => undefined);
    if (!inputs) {
      return undefined;
    }
    const lacksValues =
      store === undefined && inputs.variables.some(({ name }) => !values || !Object.hasOwn(values, name));
    if (!lacksValues && (!inputs.reads || input !== undefined)) {
      return undefined;
    }
    return { ...inputs, variables: store === undefined ? inputs.variables : [] };
  }

  forget(): void {
    this.answers.clear();
  }

  /** Gives `choice` with the answers, or nothing if the user cancels. */
  async hold(choice: RunChoice, inputs: Inputs): Promise<RunChoice | undefined> {
    const key = JSON.stringify([inputs.entry, choice.backward === true]);
    const earlier = { ...this.answers.get(key), ...choice };
    const earlierValues = new Map(Object.entries(earlier.values ?? {}));
    const questions = inputs.variables.map(({ name, declaration, example }) =>
      question(name, declaration, earlierValues.get(name) ?? example),
    );
    if (inputs.reads) {
      const tape = question(null, "Input for read", earlier.input ?? "");
      tape.field.placeholder = "1, 2, 3";
      questions.push(tape);
    }
    if (!(await this.ask(choice, inputs, questions))) {
      return undefined;
    }
    const answer = answered(choice, questions);
    this.answers.set(key, answer);
    return answer;
  }

  private ask(choice: RunChoice, { entry, variables }: Inputs, questions: Question[]): Promise<boolean> {
    const title = choice.backward ? `Go backward from a result of ${entry}` : `Start ${entry}`;
    const help =
      variables.length > 0
        ? "Write an integer as `5`, an array as `{1, 2, 3}`, and a stack as `<5, 4]` or `nil`."
        : "Each `read` takes the next of these integers.";
    const dialog = html("dialog", "dialog");
    const cancel = button("plain", "Cancel", () => dialog.close());
    const form = html(
      "form",
      "",
      html("h2", "", title),
      html("p", "muted", ...withCode(help)),
      html("div", "questions", ...questions.map(({ row }) => row)),
      html("div", "dialog-buttons", cancel, html("button", "primary", "Start")),
    );
    form.addEventListener(
      "input",
      oneAtATime(() => this.check(choice, questions)),
    );
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      void this.check(choice, questions).then((wrong) =>
        wrong ? wrong.field.focus() : dialog.close("start"),
      );
    });
    dialog.ariaLabel = title;
    dialog.append(form);
    document.body.append(dialog);
    dialog.showModal();
    questions[0]?.field.select();
    return new Promise((resolve) => {
      dialog.addEventListener("close", () => {
        dialog.remove();
        resolve(dialog.returnValue === "start");
      });
    });
  }

  /** Shows what is wrong with each answer, and gives the first question with a wrong one. */
  private async check(choice: RunChoice, questions: Question[]): Promise<Question | undefined> {
    const { entry, backward, values, input } = answered(choice, questions);
    const { problems } = await this.server
      .ask<{ problems: Problem[] }>("janus/checkInputs", { entry, backward, values, input })
      .catch(() => ({ problems: [] }));
    for (const { name, field, problem } of questions) {
      const message = problems.find((candidate) => candidate.name === name)?.message;
      problem.replaceChildren(...withCode(message === undefined ? "" : asSentence(message)));
      field.ariaInvalid = String(message !== undefined);
    }
    return questions.find(({ field }) => field.ariaInvalid === "true");
  }
}

function question(name: Question["name"], caption: string, value: string): Question {
  const field = codeField(caption, value);
  const problem = html("span", "error");
  problem.role = "status";
  return {
    name,
    field,
    problem,
    row: html("label", "", html(name === null ? "span" : "code", "", caption), field, problem),
  };
}

function answered(choice: RunChoice, questions: Question[]): RunChoice {
  const values = questions.flatMap(({ name, field }) =>
    name === null ? [] : [[name, field.value] as const],
  );
  const input = questions.find(({ name }) => name === null)?.field.value;
  return { ...choice, values: Object.fromEntries(values), input };
}
