// Asks for what a run needs, its arguments or its result and its input, and remembers the answers.

import type * as vscode from "vscode";
import { openProgram } from "../documents";
import { asSentence, withoutLinks } from "../errors";
import type { Host } from "../hosts/connection";
import type { InputProblem, Inputs, RunChoice, Server } from "../server";
import { ask, type Question } from "./prompts";
import type { LaunchArguments, Values } from "./protocol";
import { resultOf } from "./rehearsal";

/** Launch arguments. */
export interface Answers {
  values?: Values;
  input?: string;
}

export class Interview {
  /** Nothing is asked where the server cannot say what to ask; the adapter then says what is wrong. */
  static async prepare(
    server: Server,
    memory: vscode.Memento,
    launch: LaunchArguments,
  ): Promise<Interview | undefined> {
    const entry = typeof launch.entry === "string" && launch.entry !== "" ? launch.entry : undefined;
    const choice = { entry, backward: launch.backward === true };
    try {
      const document = await openProgram(launch.program);
      const inputs = await server.inputs(document, choice);
      const needed = {
        entry: inputs.entry,
        variables: launch.askForValues === true ? inputs.variables : [],
        reads: inputs.reads && launch.input === undefined,
      };
      if (needed.variables.length === 0 && !needed.reads) {
        return undefined;
      }
      return new Interview(server, memory, launch, document, choice, needed);
    } catch {
      return undefined;
    }
  }

  private constructor(
    private readonly server: Server,
    private readonly memory: vscode.Memento,
    private readonly launch: LaunchArguments,
    private readonly document: vscode.TextDocument,
    private readonly choice: RunChoice,
    private readonly needed: Inputs,
  ) {}

  /** Nothing if the user cancels. */
  async hold(host: Host): Promise<Answers | undefined> {
    const { entry, variables, reads } = this.needed;
    const earlier = this.choice.backward ? await this.lastResult(host) : this.remembered("forward");
    const suggestions = await this.suggest(variables, this.choice, earlier);
    const questions = variables.map((variable) => this.questionAbout(variable, suggestions));
    if (reads) {
      questions.push(this.questionAboutTape(earlier?.input ?? ""));
    }
    const title = this.choice.backward ? `Go backward from a result of ${entry}` : `Start ${entry}`;
    const texts = await ask(title, questions);
    if (!texts) {
      return undefined;
    }
    const answers: Answers = {};
    if (variables.length > 0) {
      answers.values = this.named(texts);
    }
    if (reads) {
      answers.input = texts.at(-1);
    }
    await this.remember(answers);
    return answers;
  }

  private questionAbout(
    { name, declaration, example }: Inputs["variables"][0],
    suggestions: Values,
  ): Question {
    const moment = this.choice.backward ? "at the end" : "at the start";
    return {
      subject: name,
      prompt: withoutLinks(`${declaration} ${moment}, such as ${example}`),
      suggestion: suggestions[name] ?? example,
      check: (answer, earlier) => this.problemWith(name, { values: this.named([...earlier, answer]) }),
    };
  }

  private questionAboutTape(suggestion: string): Question {
    const source = this.choice.backward ? "The tape at the end" : "The input";
    return {
      subject: "input",
      prompt: `${source}: a number for each read, such as 1, 2, 3`,
      suggestion,
      check: (input, earlier) => this.problemWith(null, { values: this.named(earlier), input }),
    };
  }

  /** The first answers, by the names of the variables that they are about. */
  private named(texts: string[]): Values {
    const variables = this.needed.variables.slice(0, texts.length);
    return Object.fromEntries(variables.map(({ name }, index) => [name, texts[index] ?? ""]));
  }

  /** A value may also make an earlier one wrong, as `n` does an array of size `n`. */
  private async problemWith(name: string | null, answers: Answers): Promise<string | undefined> {
    const problems = await this.problems(this.choice, answers);
    const problem = problems.find((candidate) => candidate.name === name) ?? problems[0];
    return problem && withoutLinks(asSentence(problem.message));
  }

  /** If the server has stopped, the launch still checks them. */
  private problems(choice: RunChoice, answers: Answers): Promise<InputProblem[]> {
    return this.server.checkInputs(this.document, choice, { values: {}, ...answers }).catch(() => []);
  }

  /** The earlier values, except where the procedure has changed so that they no longer fit. */
  private async suggest(
    variables: Inputs["variables"],
    choice: RunChoice,
    earlier: Answers | undefined,
  ): Promise<Values> {
    const known = new Map(Object.entries(earlier?.values ?? {}));
    const values = Object.fromEntries(
      variables.map(({ name, example }) => [name, known.get(name) ?? example]),
    );
    const problems = await this.problems(choice, { values });
    for (const { name, example } of variables) {
      if (problems.some((problem) => problem.name === name)) {
        values[name] = example;
      }
    }
    return values;
  }

  /** The result that the user gave last, or else that of the last forward run, which is run again for it. */
  private async lastResult(host: Host): Promise<Answers | undefined> {
    const given = this.remembered("backward");
    const forward = this.remembered("forward");
    // Without either, the server's examples are a result already.
    if (given || !forward) {
      return given;
    }
    const choice = { ...this.choice, backward: false };
    const inputs = await this.server.inputs(this.document, choice).catch((): undefined => undefined);
    const values = await this.suggest(inputs?.variables ?? [], choice, forward);
    const launch = { ...this.launch, backward: false, values, input: forward.input ?? this.launch.input };
    const names = this.needed.variables.map(({ name }) => name);
    return { values: await resultOf(host, launch, names) };
  }

  private remembered(direction: "forward" | "backward"): Answers | undefined {
    return this.memory.get<Answers>(this.key(direction));
  }

  private async remember(answers: Answers): Promise<void> {
    if (this.choice.backward) {
      await this.memory.update(this.key("backward"), answers);
    } else {
      await this.memory.update(this.key("forward"), { ...this.remembered("forward"), ...answers });
      // The next backward run starts from the result of this one.
      await this.memory.update(this.key("backward"), undefined);
    }
  }

  private key(direction: "forward" | "backward"): string {
    return JSON.stringify(["inputs", this.document.uri.toString(), this.needed.entry, direction]);
  }
}
