// Makes the values beside the code keep up with the steps.

import * as vscode from "vscode";

/**
 * VS Code asks the adapter for each expression in turn, which takes seconds in a long procedure.
 * It has the values of whole variables already, so only cells need be asked for.
 */
export function withVariablesLookedUp(values: vscode.InlineValue[]): vscode.InlineValue[] {
  return values.map((value) => {
    const expression = "expression" in value ? value.expression : undefined;
    const isName = expression !== undefined && /^[\p{L}\p{Mn}\p{N}_']+$/u.test(expression);
    return isName ? new vscode.InlineValueVariableLookup(value.range, expression, true) : value;
  });
}
