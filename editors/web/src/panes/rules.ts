// Each rule in a sentence, for a reader who has not yet met the paper.

import type { Configuration } from "../../../vscode/webview/views/data";

/** Going forward, and going backward. */
const SENTENCES: Record<string, [string, string]> = {
  AssVar: ["A variable was updated.", "An update was undone by the opposite operator."],
  AssArr: ["A cell was updated.", "An update of a cell was undone by the opposite operator."],
  Skip: ["`skip` changes nothing.", "`skip` has nothing to undo."],
  Call: [
    "A procedure was entered, and π remembers the call.",
    "The run backed out of a procedure, to before its call.",
  ],
  Return1: ["The procedure has ended, and its call left π.", "The run backed into a procedure, at its end."],
  UnCall: [
    "The inverse of a procedure was entered.",
    "The run backed out of an inverse, to before its `uncall`.",
  ],
  Return2: ["The inverse has ended, and its `uncall` left π.", "The run backed into an inverse, at its end."],
  IfTrue1: [
    "The test was true, so the `then` branch runs.",
    "Back out of the `then` branch: the test must be true.",
  ],
  IfFalse1: [
    "The test was false, so the `else` branch runs.",
    "Back out of the `else` branch: the test must be false.",
  ],
  IfTrue2: [
    "After `then`, the assertion must be true, and was.",
    "The assertion is true, so `then` is the branch to undo.",
  ],
  IfFalse2: [
    "After `else`, the assertion must be false, and was.",
    "The assertion is false, so `else` is the branch to undo.",
  ],
  LoopMain: [
    "On entering a loop, `from` must be true, and was.",
    "`from` is true, so this was the first round.",
  ],
  Loop1: [
    "`until` was false, so the loop goes round again.",
    "Back to the round before: `until` must be false.",
  ],
  Loop2: [
    "On coming round, `from` must be false, and was.",
    "`from` is false, so there was an earlier round.",
  ],
  LoopBase: ["`until` was true, so the loop has ended.", "Back into the loop: `until` must be true."],
  Swap: ["Two values were exchanged.", "A swap is undone by swapping again."],
  Mul: ["A variable was multiplied, by anything but zero.", "A multiplication was undone by dividing."],
  Div: ["A variable was divided, with no remainder.", "A division was undone by multiplying."],
  Local: ["A local variable has begun.", "Going back, `local` checks the value and ends the variable."],
  Delocal: [
    "A local had the stated value, and has ended.",
    "Going back, `delocal` says what value the local had.",
  ],
  Push: ["A value was moved onto a stack.", "A `push` was undone by a `pop`."],
  Pop: ["A value was moved off a stack.", "A `pop` was undone by a `push`."],
  Assert: ["The assertion held.", "An assertion must hold going back too."],
  Output: ["A line was printed.", "Going back prints nothing."],
  Read: ["A variable was exchanged with the next input.", "The value went back onto the input tape."],
  Unread: ["A value went back onto the input tape.", "The value was read from the tape again."],
};

export function explainRule({ rule, direction }: Configuration): string {
  if (rule === null) {
    return "No rule has been applied yet.";
  }
  return SENTENCES[rule]?.[direction === "forward" ? 0 : 1] ?? "";
}
