// The moves, in the order of their buttons: backward on the left, forward on the right.

import type { Icon } from "../dom";

export interface Move {
  name: string;
  request: string;
  direction: "forward" | "backward";
  icon: Icon;
  /** The first is that of VS Code. */
  keys: string[];
  explanation: string;
}

function twins(
  icon: Icon,
  forward: Omit<Move, "icon" | "direction">,
  backward: Omit<Move, "icon" | "direction">,
): [Move, Move] {
  return [
    { ...forward, icon, direction: "forward" },
    { ...backward, icon, direction: "backward" },
  ];
}

export const [CONTINUE, REVERSE] = twins(
  "run",
  {
    name: "Continue",
    request: "continue",
    keys: ["F5", "Ctrl+Enter"],
    explanation: "Run to a breakpoint or the end",
  },
  {
    name: "Reverse",
    request: "reverseContinue",
    keys: ["Alt+F5", "Ctrl+Shift+Enter"],
    explanation: "Run back to a breakpoint or the start",
  },
);
export const [STEP_OVER, STEP_BACK] = twins(
  "over",
  { name: "Step Over", request: "next", keys: ["F10", "Shift+→"], explanation: "One rule, or a whole call" },
  {
    name: "Step Back",
    request: "stepBack",
    keys: ["Alt+F10", "Shift+←"],
    explanation: "Undo one rule, or a whole call",
  },
);
export const [STEP_INTO, STEP_BACK_INTO] = twins(
  "into",
  { name: "Step Into", request: "stepIn", keys: ["F11", "→"], explanation: "Exactly one rule" },
  {
    name: "Step Back Into",
    request: "janus/stepBackIn",
    keys: ["Alt+F11", "←"],
    explanation: "Undo exactly one rule",
  },
);
export const [STEP_OUT, STEP_BACK_OUT] = twins(
  "out",
  { name: "Step Out", request: "stepOut", keys: ["Shift+F11"], explanation: "To just after this call" },
  {
    name: "Step Back Out",
    request: "janus/stepBackOut",
    keys: ["Shift+Alt+F11"],
    explanation: "To just before this call",
  },
);
export const LAST_CHANGE: Move = {
  name: "Last Change",
  request: "janus/lastChange",
  direction: "backward",
  icon: "lastChange",
  keys: ["Alt+F9"],
  explanation: "Back to where a value that the next block names last changed",
};

export const BACKWARD_MOVES = [REVERSE, STEP_BACK_OUT, STEP_BACK, STEP_BACK_INTO];
export const FORWARD_MOVES = [STEP_INTO, STEP_OVER, STEP_OUT, CONTINUE];
