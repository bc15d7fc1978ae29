// The packaged extension in real VS Code: debugging in both directions.

import assert from "node:assert/strict";
import { after, before, beforeEach, describe, test } from "node:test";
import { eventually, shows, Workbench } from "./workbench.mjs";

describe("debugging in VS Code", () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  /** @type {(last: number, next: number) => Promise<void>} */
  const highlights = async (last, next) => {
    await code.graph
      .locator(`.edge.current[data-from="${last}"][data-to="${next}"]`)
      .waitFor({ state: "attached" });
    await shows(code.graph.locator(".block.last .label"), new RegExp(`^ℓ${last}$`));
    await shows(code.graph.locator(".block.next .label"), new RegExp(`^ℓ${next}$`));
  };

  /** @type {(caption: string, line: RegExp) => Promise<void>} */
  const marks = (caption, line) =>
    eventually(async () => {
      const captions = await code.lines
        .filter({ hasText: line })
        .locator("span")
        .evaluateAll((spans) =>
          spans.flatMap((span) =>
            ["::before", "::after"].map((part) => getComputedStyle(span, part).content),
          ),
        );
      assert.match(captions.join(), new RegExp(caption));
    });

  test("F5 stops at a breakpoint, Step Back undoes a change, and Reverse goes to the start", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Show graph");
    await code.graph.locator(".block").first().waitFor();
    await code.placeCursor(11);
    await code.page.keyboard.press("F9");
    await code.editor.locator(".codicon-debug-breakpoint").waitFor();
    await code.page.keyboard.press("F5");
    await code.stoppedAt(11, { i: 3, total: 0 });
    await highlights(8, 9);

    await code.press("Step Over");
    await code.stoppedAt(14, { total: 3 });
    await highlights(9, 11);
    await shows(code.lines, /total \+= i.*total = 3/);

    await code.press("Step Back");
    await code.stoppedAt(11, { total: 0 });
    await highlights(8, 9);
    await shows(code.graph.locator("#rule"), /^AssVar, backward$/);
    await shows(code.graph.locator("#stack"), /^if_true\(8,11\) : loop1\(7,13\) : call\(3\) : \[\]$/);
    await shows(code.lines, /total \+= i.*total = 0/);
    await marks("last", /if\s\(i/);
    await marks("next", /total\s\+=/);
    await code.screenshot("step-back", code.debugButton("Step Back"));

    await code.press("Reverse");
    await code.stoppedAt(4, { n: 0, i: 0 });
    await highlights(1, 2);
    await marks("last: start", /^n\s\+=\s3/);
    await code.command("Remove All Breakpoints");
    await code.editor.locator(".codicon-debug-breakpoint").waitFor({ state: "detached" });
  });

  test("the slider moves the run to any step", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Debug");
    await code.stoppedAt(4, { n: 0 });
    await code.command("Janus: Show Control-Flow Graph");
    await shows(code.graph.locator("#last-step"), /^22$/);
    const slider = code.graph.getByLabel("Timeline");
    await slider.click();
    await shows(code.graph.locator("#step"), /^Step 11$/);
    await code.stoppedAt(13, { i: 2 });
    await highlights(8, 10);
    await slider.fill("21");
    await code.stoppedAt(18, { n: 6, total: 3 });
    await slider.fill("1");
    await code.stoppedAt(5, { n: 3, total: 0 });
    await highlights(2, 3);
  });

  test("from the end, the extra moves go into a call, to a last change and out", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Debug from the end");
    await code.stoppedAt(5, { n: 6 });
    await code.press("Step Back Into");
    await code.stoppedAt(18, { n: 6 });
    await code.page.keyboard.press("Alt+F11");
    await code.stoppedAt(18, { n: 3 });
    await code.chooseFromMenu(code.variable("total"), "Go to Last Change");
    await code.stoppedAt(11, { total: 0 });
    await code.press("Step Back Out");
    await code.stoppedAt(5, { n: 3, i: 0 });
  });

  test("the graph follows an uncall into the inverse, and lets go of an edited file", async () => {
    await code.open("undo.janus", "uncall up\nprocedure up\n    x += 1\n");
    await code.clickLens("Debug");
    await code.stoppedAt(1);
    await code.command("Janus: Show Control-Flow Graph");
    await highlights(1, 2);
    await code.press("Step Into");
    await shows(code.graph.locator(".block.next text"), /x -= 1/);
    await code.placeCursor(4);
    await code.insert("    x += 2");
    await code.graph.getByText("The file has changed").waitFor();
    await code.graph.locator(".edge.current").waitFor({ state: "detached" });
  });

  test("a failed assertion stops the run, and Step Back leaves it", async () => {
    await code.useTheme("Light");
    await code.open("wrong-fi.ja");
    await code.command("Janus: Show Control-Flow Graph");
    await code.graph.locator(".block").first().waitFor();
    await code.page.keyboard.press("F5");
    await code.stoppedAt(8, { balance: 25, paid: 75 });
    const fault = code.editor.locator(".exception-widget");
    await shows(fault, /`paid > 0` should be false/);
    await highlights(2, 5);
    await code.screenshot("failed-assertion");
    await code.press("Step Back");
    await code.stoppedAt(5);
    await fault.waitFor({ state: "detached" });
    await highlights(1, 2);
  });

  test("a launch.json can go backwards from a final store, to negative steps", async () => {
    const store = { n: 6, i: 3, total: 3 };
    const launch = {
      type: "janus",
      request: "launch",
      name: "Undo",
      program: "sum3.janus",
      backward: true,
      store,
    };
    code.configure({ launch: { version: "0.2.0", configurations: [launch] } });
    await code.open("sum3.janus");
    await code.clickLens("Show graph");
    await code.pick("debug Undo", "Undo");
    await code.stoppedAt(5, store);
    await shows(code.graph.locator("#first-step"), /^-22$/);
    await code.graph.getByLabel("Timeline").fill("-21");
    await code.stoppedAt(5, { n: 3, i: 0, total: 0 });
  });

  test("the Run lens prints the final store", async () => {
    await code.open("fib.ja");
    await code.clickLens("Run");
    await shows(code.debugConsole, /high = 89\s+low = 55/);
  });
});
