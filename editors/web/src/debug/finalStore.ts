// The store at an end of a run, written out as its result.

import type { Run } from "./run";

const MOST_VARIABLES = 200;
/** A longer array or stack is shown shortened; the pane of variables has all of it. */
const MOST_ITEMS = 1000;

export async function storeListing(run: Run): Promise<string> {
  const globals = (await run.scopes()).find(({ name }) => name === "Globals");
  const variables = globals ? await run.variables(globals.variablesReference, MOST_VARIABLES + 1) : [];
  const lines = variables.slice(0, MOST_VARIABLES).map(async ({ name, value, indexedVariables = 0 }) => {
    // The items of a list of lists are not counted, so only a flat one is asked for whole.
    const isWanted = value.includes("…") && indexedVariables <= MOST_ITEMS && !value.startsWith("{{");
    return `${name} = ${isWanted ? await run.evaluate(name, "clipboard") : value}\n`;
  });
  return (await Promise.all(lines)).sort().join("") + (variables.length > MOST_VARIABLES ? "…\n" : "");
}
