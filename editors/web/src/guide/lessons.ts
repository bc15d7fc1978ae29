// The tutorial, as a first visit: docs/tutorial.md, after a look at Sum3.

import type { Debugger } from "../debug/debugger";
import { CONTINUE, REVERSE, STEP_BACK, STEP_BACK_INTO, STEP_BACK_OUT, STEP_INTO } from "../debug/moves";
import type { Run } from "../debug/run";
import type { Editor } from "../editor/editor";

export interface Lesson {
  title: string;
  /** Code stands between backticks, and the name of a control between asterisks. */
  text: string;
  /** The example that it is about. An edited copy will do too. */
  example: string;
  /** The name of the button to point at. */
  button?: string;
  /** What the user is asked to do. */
  task?: {
    isDone(run: Run): boolean;
    /** Does it for them, from wherever the run is. */
    demonstrate(debug: Debugger, editor: Editor): void;
    /** Takes the place of the text when it is done. */
    outcome: string;
  };
}

const SUM = "sum3.janus";
const BILLS = "wrong-fi.ja";
/** Where `wrong-fi.ja` sticks, and where `paid` last changed before that. */
const [STUCK_STEP, CHANGE_STEP] = [23, 15];
const MENDS = [
  [/^( +int paid)$/m, "$1[4]"],
  [/(bills\[k\], paid)\)/, "$1[k])"],
] as const;

function startAt(debug: Debugger, step: number): void {
  debug.withRun((run) => run.goTo(step));
}

function mend(editor: Editor): void {
  for (const [pattern, replacement] of MENDS) {
    const match = pattern.exec(editor.text);
    if (match) {
      const insert = match[0].replace(pattern, replacement);
      editor.view.dispatch({ changes: { from: match.index, to: match.index + match[0].length, insert } });
    }
  }
}

export const LESSONS: Lesson[] = [
  {
    title: "Janus runs both ways",
    text: "This program is ready. Press *Step Into* five times. The yellow block runs next, and the purple one ran last.",
    example: SUM,
    button: STEP_INTO.name,
    task: {
      isDone: ({ stop }) => (stop?.step ?? 0) >= 5,
      demonstrate: (debug) => startAt(debug, 5),
      outcome:
        "Each press applied one rule. `ℓ8` is a block's label, and `→9|10` says where it leads if true and if false. π lists the calls, loops and branches that the run is in.",
    },
  },
  {
    title: "Go back",
    text: "Now press *Step Back Into* until `i` is 0 again, and read what each rule does on the way back.",
    example: SUM,
    button: STEP_BACK_INTO.name,
    task: {
      isDone: ({ stop }) => stop?.direction === "backward" && stop.step <= 2,
      demonstrate: (debug) => {
        startAt(debug, 3);
        debug.move(STEP_BACK_INTO);
      },
      outcome:
        "Nothing was recorded. `i += 1` is undone by `i -= 1`, and the assertions after `fi` and `from` tell the machine which way it came.",
    },
  },
  {
    title: "There and back",
    text: "Press *Continue* to run to the end, and then *Reverse*. You can also drag the timeline.",
    example: SUM,
    button: CONTINUE.name,
    task: {
      isDone: ({ reason, stop }) => reason === "entry" && stop?.direction === "backward",
      demonstrate: (debug) => {
        debug.move(CONTINUE);
        debug.move(REVERSE);
      },
      outcome:
        "The final store was enough to find the first one. The tab *Inverse* shows the program that does the same going forward.",
    },
  },
  {
    title: "Hunt a bug",
    text: "This program pays bills from a balance of 100, and skips any that it cannot cover. It has a bug. Press *Continue*.",
    example: BILLS,
    button: CONTINUE.name,
    task: {
      isDone: ({ fault }) => fault !== undefined,
      demonstrate: (debug) => debug.move(CONTINUE),
      outcome:
        "It is stuck. The assertion after `fi` must be true after `then` and false after `else`. The branch was skipped, so what made `paid` positive?",
    },
  },
  {
    title: "Look behind the failure",
    text: "A stuck run can still go back. Press *Step Back* once, and look at the variables.",
    example: BILLS,
    button: STEP_BACK.name,
    task: {
      isDone: ({ stop }) => stop?.step === STUCK_STEP - 1,
      demonstrate: (debug) => {
        startAt(debug, STUCK_STEP);
        debug.move(STEP_BACK);
      },
      outcome:
        "The test is false, since 25 does not cover a bill of 60. But `paid` is 75 already, before this call has done anything.",
    },
  },
  {
    title: "Who changed it?",
    text: "Point at `paid` under *Variables*, and press the first of its three buttons. It goes back to where that value last changed.",
    example: BILLS,
    task: {
      isDone: ({ stop }) => stop?.step === CHANGE_STEP,
      demonstrate: (debug) => {
        startAt(debug, STUCK_STEP - 1);
        debug.goToLastChange({ expression: "paid" });
      },
      outcome:
        "`paid += bill` did it, in the call for the bill of 45. The second of those buttons shows all the changes of a value as a plot.",
    },
  },
  {
    title: "Which call was that?",
    text: "Press *Step Back Out* to go to just before this call.",
    example: BILLS,
    button: STEP_BACK_OUT.name,
    task: {
      isDone: ({ stop }) => stop?.procedure === "main" && stop.step < CHANGE_STEP && stop.step > 0,
      demonstrate: (debug) => {
        startAt(debug, CHANGE_STEP);
        debug.move(STEP_BACK_OUT);
      },
      outcome:
        "`k` is 1: an earlier call. So `paid > 0` says that some bill is paid, but the assertion has to say that this one is.",
    },
  },
  {
    title: "Mend it",
    text: "Give each bill a cell of its own. In `main`, declare `int paid[4]` and pass `paid[k]` to `pay`. Then press *Continue*.",
    example: BILLS,
    task: {
      isDone: ({ reason }) => reason === "end",
      demonstrate: (debug, editor) => {
        mend(editor);
        debug.move(CONTINUE);
      },
      outcome:
        "It ends, and the store now says which bills were paid. A reversible program has to keep whatever it needs to find its way back.",
    },
  },
  {
    title: "Run back from a result",
    text: "Above `main`, press *Run backward…*. It asks for a final store, and finds the first one without ever having run forward.",
    example: BILLS,
    task: {
      isDone: ({ choice, stop }) => choice.backward === true && (stop?.step ?? 0) < 0,
      demonstrate: (debug, editor) => {
        mend(editor);
        debug.runThrough({ backward: true });
      },
      outcome:
        "Try it again with a `balance` of 500. The bill of 60 could then not have been skipped, so that store has no past.",
    },
  },
  {
    title: "Your turn",
    text: "Choose another example at the top, or press *New*. What you type is kept in this browser, and *Share* makes a link to any step. *Help* lists the keys and the language.",
    example: BILLS,
  },
];
