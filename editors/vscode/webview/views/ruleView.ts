// The last rule, the two blocks of the program counter, and π.

import type { Configuration } from "./data";
import { html } from "./dom";
import { formatControlStack } from "./wording";

export class RuleView {
  readonly element = html("dl", "janus-view janus-rule");

  private readonly rule = html("span", "janus-rule-name");
  private readonly last = html("span", "janus-rule-last");
  private readonly next = html("dd", "janus-rule-next");
  private readonly stack = html("dd", "janus-rule-stack");

  constructor() {
    this.addRow("Rule", "The rule that led here", html("dd", "janus-rule-step", this.rule, this.last));
    this.addRow("Next", "The block that runs next", this.next);
    this.addRow("π", "The control stack, top first", this.stack);
  }

  show(configuration: Configuration): void {
    const { rule, direction, last, lastText = "", next, nextText = "" } = configuration;
    this.element.classList.remove("janus-stale");
    this.rule.textContent = rule === null ? "none yet" : `${rule}, ${direction}`;
    this.last.textContent = `last ℓ${last}`;
    this.last.title = lastText;
    this.next.textContent = `ℓ${next} ${nextText}`;
    this.next.title = nextText;
    this.stack.textContent = formatControlStack(configuration);
  }

  /** While the program runs, what is shown is no longer where it is. */
  dim(): void {
    this.element.classList.add("janus-stale");
  }

  private addRow(name: string, explanation: string, value: HTMLElement): void {
    const term = html("dt", "", name);
    term.title = explanation;
    this.element.append(term, value);
  }
}
