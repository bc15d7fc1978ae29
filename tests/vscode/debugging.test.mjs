// The packaged extension in real VS Code: debugging in both directions.

import { after, before, beforeEach, describe, test } from "node:test";
import { shows, Workbench } from "./workbench.mjs";

describe("debugging in VS Code", () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  /** @type {(last: number, next: number) => Promise<void>} */
  const highlights = async (last, next) => {
    await code.drawing
      .locator(`.edge.current[data-from="${last}"][data-to="${next}"]`)
      .waitFor({ state: "attached" });
    await shows(code.drawing.locator(".block.last .label"), new RegExp(`^ℓ${last}$`));
    await shows(code.drawing.locator(".block.next .label"), new RegExp(`^ℓ${next}$`));
  };

  const isStuck = () => shows(code.callStackState, /^Stuck at step 23$/);
  const isClear = async () => {
    await code.fault.waitFor({ state: "detached" });
    await shows(code.callStackState, /^Step \d+(: change of a value)?$/);
  };

  test("F5 stops at a breakpoint, Step Back undoes a change, and Reverse goes to the start", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Show graph");
    await code.drawing.locator(".block").first().waitFor();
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
    await shows(code.graph.locator(".janus-rule-name"), /^AssVar, backward$/);
    await shows(
      code.graph.locator(".janus-rule-stack"),
      /^if_true\(8,11\) : loop1\(7,13\) : call\(3\) : \[\]$/,
    );
    await shows(code.lines, /total \+= i.*total = 0/);
    await code.marks(code.lines, "last", /if\s\(i/);
    await code.marks(code.lines, "next", /total\s\+=/);
    await code.screenshot("step-back", code.debugButton("Step Back"));

    await code.press("Reverse");
    await code.stoppedAt(4, { n: 0, i: 0 });
    await highlights(1, 2);
    await code.marks(code.lines, "last: start", /^n\s\+=\s3/);
  });

  test("the slider moves the run to any step, and then an arrow key by one", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Debug", 0);
    await code.stoppedAt(4, { n: 0 });
    await code.command("Janus: Show Control-Flow Graph");
    await shows(code.graph.locator(".janus-timeline-last"), /^22$/);
    const slider = code.graph.getByLabel("Timeline");
    await slider.click();
    await shows(code.graph.locator(".janus-timeline-step"), /^Step 11$/);
    await code.stoppedAt(13, { i: 2 });
    await highlights(8, 10);
    for (const [key, step] of [
      ["ArrowRight", 12],
      ["ArrowRight", 13],
      ["ArrowLeft", 12],
    ]) {
      await code.keepsFocus(slider);
      await code.page.keyboard.press(key);
      await code.atStep(step);
    }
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
    await code.clickLens("Debug", 0);
    await code.stoppedAt(1);
    await code.command("Janus: Show Control-Flow Graph");
    await highlights(1, 2);
    await code.press("Step Into");
    await shows(code.drawing.locator(".block.next text"), /x -= 1/);
    await code.placeCursor(4);
    await code.insert("    x += 2");
    await code.graph.getByText("The file has changed").waitFor();
    await code.drawing.locator(".edge.current").waitFor({ state: "detached" });
  });

  test("a failed assertion stops the run, and Step Back leaves it", async () => {
    await code.useTheme("Light");
    await code.open("wrong-fi.ja");
    await code.command("Janus: Show Control-Flow Graph");
    await code.drawing.locator(".block").first().waitFor();
    await code.page.keyboard.press("F5");
    await code.stoppedAt(8, { balance: 25, paid: 75 });
    await code.atStep(23);
    await shows(code.fault, /`paid > 0` should be false[^]*Alt\+F9/);
    await highlights(2, 5);
    await code.screenshot("failed-assertion");
    await code.press("Step Back");
    await code.stoppedAt(5);
    await isClear();
    await highlights(1, 2);
    await code.useTheme("Dark");
  });

  test("every move clears the fault and the reason for the stop before", async () => {
    await code.open("wrong-fi.ja");
    await code.command("Janus: Show Control-Flow Graph");
    await code.drawing.locator(".block").first().waitFor();
    const moves = [
      [() => code.page.keyboard.press("Alt+F9"), 15],
      [() => code.page.keyboard.press("Alt+F11"), 22],
      [() => code.page.keyboard.press("Shift+Alt+F11"), 21],
      [() => code.graph.getByLabel("Timeline").fill("3"), 3],
    ];
    await code.page.keyboard.press("F5");
    for (const [move, step] of moves) {
      await isStuck();
      await code.fault.waitFor();
      await move();
      await code.atStep(step);
      await isClear();
      await code.press("Continue");
    }
    await isStuck();
    await code.placeCursor(7);
    await code.page.keyboard.press("F9");
    await code.editor.locator(".codicon-debug-breakpoint").waitFor();
    await code.press("Reverse");
    await shows(code.callStackState, /breakpoint$/);
    await code.press("Step Back Into");
    await isClear();
  });

  test("a stop leaves a cursor, so the next key replaces nothing", async () => {
    await code.open("keys.janus", "x += 1\ny += 2\n");
    await code.clickLens("Debug");
    await code.stoppedAt(1);
    await code.page.keyboard.press("F10");
    await code.stoppedAt(2);
    await shows(code.cursorPosition, /^\s*Ln 2, Col 1\s*$/);
    await code.page.keyboard.press("Space");
    await code.savesAs("keys.janus", "x += 1\n y += 2\n");
  });

  test("inside an uncall the marks show what runs, in the source and in the inverse", async () => {
    await code.open("back.janus", "x += 5\nuncall mix\n\nprocedure mix\n    y += x\n    x ^= 3\n");
    await code.command("Janus: Show Inverse Program");
    await shows(code.linesBeside, /procedure mix\s*ℓ9 start/);
    await shows(code.linesBeside, /y -= x\s*ℓ11\s*ℓ12 stop/);
    await code.clickLens("Debug", 0);
    await code.atStep(0);
    for (const step of [1, 2, 3]) {
      await code.press("Step Into");
      await code.atStep(step);
    }
    await code.marks(code.lines, "next: ℓ11 y -= x", /y\s\+=\sx/);
    await code.marks(code.lines, "last: ℓ10 x \\^= 3", /x\s\^=\s3/);
    await code.marks(code.linesBeside, "next", /y\s-=\sx/);
    await code.marks(code.linesBeside, "last", /x\s\^=\s3/);
    await shows(code.step, /ℓ10 → ℓ11 y -= x/);
    await shows(code.page.locator(".debug-call-stack .label"), /^\(inverted\) mix$/m);
    await code.stoppedAt(5, { x: 6, y: 0 });
    await code.screenshot("inverse");
  });

  test("the step is in view for each row of the tutorial", async () => {
    await code.open("wrong-fi.ja");
    await code.page.keyboard.press("F5");
    await code.atStep(23);
    await code.stoppedAt(8, { bill: 60, balance: 25, paid: 75 });
    // No variable changes in the next step, so only this scope shows when the view has caught up.
    await code.page.locator(".debug-variables .scope", { hasText: "Machine" }).click();
    await code.page.keyboard.press("Alt+F10");
    await code.atStep(22);
    await code.stoppedAt(5, { paid: 75, step: 22 });
    await code.chooseFromMenu(code.variable("paid"), "Go to Last Change");
    await code.atStep(15);
    await code.stoppedAt(7, { bill: 45, paid: 30 });
    await code.page.keyboard.press("Shift+Alt+F11");
    await code.atStep(12);
    await code.stoppedAt(15, { k: 1 });
    await code.page.keyboard.press("Alt+F5");
    await code.atStep(0);
  });

  test("frames have their arguments, and inline values the cells that a line names", async () => {
    const program = [
      "procedure add(int m[][], int i, int j)",
      "    m[j][i] += 7",
      "procedure main()",
      "    int m[2][2] = {{1, 2}, {3, 4}}",
      "    int i",
      "    int j = 1",
      "    call add(m, i, j)",
    ];
    await code.open("cells.ja", program.join("\n"));
    await code.clickLens("Debug");
    await code.atStep(0);
    await code.press("Step Into");
    await shows(code.page.locator(".debug-call-stack .label"), /add\(m = .*i = 0, j = 1\)/);
    await shows(code.lines, /m\[j\]\[i\] \+= 7[^{\n]*m\[j\]\[i\] = 3[^{\n]*$/m);
  });
});
