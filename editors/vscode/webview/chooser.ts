// The controls that choose a procedure or its inverse.

import type { Drawing } from "../src/graph/messages";
import { element } from "./dom";

export class Chooser {
  private readonly procedure = element("procedure", HTMLSelectElement);
  private readonly inverse = element("inverse", HTMLInputElement);

  constructor(onChoose: (procedure: string, inverse: boolean) => void) {
    for (const control of [this.procedure, this.inverse]) {
      control.addEventListener("change", () => onChoose(this.procedure.value, this.inverse.checked));
    }
  }

  show({ procedures, procedure, inverse }: Drawing): void {
    this.procedure.replaceChildren(...procedures.map(({ name }) => new Option(name, name)));
    this.procedure.value = procedure;
    this.inverse.checked = inverse;
    this.inverse.disabled = !procedures.some(({ name, hasInverse }) => name === procedure && hasInverse);
  }
}
