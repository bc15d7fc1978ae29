// The store and the locals as a tree, in which values can be changed and followed.

import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Debugger } from "../debug/debugger";
import type { Place, Run, Variable } from "../debug/run";
import { button, codeField, html, icon, iconButton, onEnter, part, redraw } from "../dom";
import { attempt } from "../notices";
import { oneAtATime } from "../support";

const PAGE = 50;
const HEADINGS: Record<string, string> = { Globals: "Store" };

interface Row {
  variable: Variable;
  /** The handle under which it was found. */
  parent: number;
  /** The same at every stop. */
  path: string;
  /** As the user would write it. */
  fullName: string;
  depth: number;
}

export class VariablesPane {
  private readonly element = part("variables");
  /** By path, how many children are shown. A variable that is not here is closed. */
  private readonly shownCounts = new Map<string, number>();
  /** By path, the values at this stop and at the one before, to mark what has changed. */
  private values = new Map<string, string>();
  private earlierValues = new Map<string, string>();
  private shown: Pick<Run, "stop"> & { run?: Run } = { stop: undefined };
  private readonly refresh = oneAtATime(() => this.draw());

  constructor(
    private readonly debug: Debugger,
    private readonly showStory: (place: Place, name: string) => void,
  ) {
    debug.changed.listen(this.refresh);
    debug.breakpointsPlaced.listen(this.refresh);
    this.refresh();
  }

  private async draw(): Promise<void> {
    const run = this.debug.stoppedRun;
    if (!run) {
      if (!this.debug.run) {
        this.element.replaceChildren(html("p", "empty", "The store is shown during a run."));
      }
      return;
    }
    if (run.stop !== this.shown.stop) {
      this.earlierValues = run === this.shown.run ? this.values : new Map<string, string>();
      this.values = new Map();
      this.shown = { run, stop: run.stop };
    }
    const sections: [string, Node[]][] = [];
    const scopes = await run.scopes();
    const repeated = await repeatedLocals(run, scopes);
    for (const { name, variablesReference } of scopes) {
      if (name === "Machine") {
        // The rest of that scope is shown with the rule.
        const tape = (await run.variables(variablesReference, PAGE)).find((each) => each.name === "input");
        sections.push(["Input tape", tape ? [html("div", "row", html("code", "value", tape.value))] : []]);
      } else {
        const scope = {
          variable: { name, value: "", variablesReference },
          parent: 0,
          path: name,
          fullName: "",
          depth: -1,
        };
        sections.push([
          HEADINGS[name] ?? name,
          await this.children(run, scope, name === "Locals" ? repeated : []),
        ]);
      }
    }
    const filled = sections.filter(([, rows]) => rows.length > 0);
    const nodes = filled.flatMap(([name, rows]) =>
      filled.length > 1 ? [html("h3", "", name), ...rows] : rows,
    );
    redraw(this.element, nodes.length > 0 ? nodes : [html("p", "empty", "This program has no variables.")]);
  }

  private async children(
    run: Run,
    { variable: { variablesReference: parent }, ...above }: Row,
    leftOut: string[],
  ): Promise<Node[]> {
    const count = this.shownCounts.get(above.path) ?? PAGE;
    const variables = await run.variables(parent, count + 1);
    const nodes: Node[] = [];
    for (const variable of variables.slice(0, count).filter(({ name }) => !leftOut.includes(name))) {
      const joint = above.fullName === "" || /^[[.]/.test(variable.name) ? "" : ".";
      const fullName = above.fullName + joint + variable.name;
      const row = {
        variable,
        parent,
        path: `${above.path}/${variable.name}`,
        fullName,
        depth: above.depth + 1,
      };
      this.values.set(row.path, variable.value);
      nodes.push(this.rowElement(run, row));
      if (variable.variablesReference !== 0 && this.shownCounts.has(row.path)) {
        nodes.push(...(await this.children(run, row, [])));
      }
    }
    if (variables.length > count) {
      const more = button("link more", "Show more", () => this.showChildren(above.path, count * 2));
      more.ariaLabel = `Show more of ${above.fullName || "the variables"}`;
      nodes.push(more);
    }
    return nodes;
  }

  private showChildren(path: string, count: number | undefined): void {
    if (count === undefined) {
      this.shownCounts.delete(path);
    } else {
      this.shownCounts.set(path, count);
    }
    this.refresh();
  }

  private rowElement(run: Run, row: Row): HTMLElement {
    const element = html(
      "div",
      "row variable",
      this.nameElement(row),
      html("span", "muted", "="),
      this.valueElement(run, row),
    );
    const earlier = this.earlierValues.get(row.path);
    element.classList.toggle("changed", earlier !== undefined && earlier !== row.variable.value);
    element.style.paddingLeft = `${row.depth * 14}px`;

    const place = { variablesReference: row.parent, name: row.variable.name };
    const isWatched = run.watched.has(row.fullName);
    const watch = iconButton("watch", `Break when ${row.fullName} changes`, () => {
      const request = isWatched ? run.unwatch(row.fullName) : run.watch(place);
      attempt(request.then(() => this.debug.breakpointsPlaced.send()));
    });
    watch.ariaPressed = String(isWatched);
    const lastChange = iconButton("lastChange", `Go to where ${row.fullName} last changed`, () =>
      this.debug.goToLastChange(place),
    );
    const story = iconButton("story", `Show the story of ${row.fullName}`, () =>
      this.showStory(place, row.fullName),
    );
    element.append(html("span", "row-actions", lastChange, story, watch));
    // The handles of an older text mean nothing to the run that a press would start.
    lastChange.disabled = this.debug.isStale;
    return element;
  }

  private nameElement({ variable, path, fullName }: Row): HTMLElement {
    const name = html("code", "", variable.name);
    name.title = variable.type ?? "";
    if (variable.variablesReference === 0) {
      return html("span", "name leaf", name);
    }
    const isOpen = this.shownCounts.has(path);
    const opener = button("name", icon("open"), () => this.showChildren(path, isOpen ? undefined : PAGE));
    opener.append(name);
    opener.ariaLabel = fullName;
    opener.ariaExpanded = String(isOpen);
    return opener;
  }

  private valueElement(run: Run, { variable, parent, fullName }: Row): HTMLElement {
    const text = html("code", "value", variable.value);
    const isFixed = variable.presentationHint?.attributes?.includes("readOnly");
    if (isFixed || !/^-?\d+$/.test(variable.value)) {
      text.title = variable.value;
      return text;
    }
    const value = button("editable", text, () => {
      const field = codeField(`Change ${fullName}`, variable.value);
      onEnter(field, (newValue) => attempt(run.assign(parent, variable, newValue)));
      field.addEventListener("keydown", ({ key }) => (key === "Escape" ? this.refresh() : undefined));
      // A redraw removes the field, and that blurs it too.
      field.addEventListener("blur", () => queueMicrotask(() => field.replaceWith(value)));
      value.replaceWith(field);
      field.focus();
      field.select();
    });
    value.title = "Change this value";
    value.ariaLabel = `Change ${fullName}`;
    value.ariaDescription = `It is ${variable.value}`;
    return value;
  }
}

/** The parameters of the outermost frame are the store, and need not be shown twice. */
async function repeatedLocals(run: Run, scopes: DebugProtocol.Scope[]): Promise<string[]> {
  const globals = scopes.find(({ name }) => name === "Globals");
  if (!globals || (await run.frameId()) !== 1) {
    return [];
  }
  // A variable of the store that a local hides has no expression.
  const store = await run.variables(globals.variablesReference, PAGE);
  return store.flatMap(({ evaluateName }) => evaluateName ?? []);
}
