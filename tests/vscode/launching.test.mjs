// The packaged extension in real VS Code: the ways to start a run.

import assert from "node:assert/strict";
import path from "node:path";
import { after, before, beforeEach, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { EDITION } from "./code-server.mjs";
import { shows, Workbench } from "./workbench.mjs";

const SHIFT = `procedure shift(int cells[], int amount, stack kept)
    cells[0] += amount
    push(amount, kept)

procedure main()
    int cells[] = {1, 2}
    int amount = 4
    stack kept
    call shift(cells, amount, kept)
`;

describe("starting a run in VS Code", () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  test("the Run lens prints the output, and then the final store under a heading", async () => {
    await code.open("say.ja", 'procedure main()\n    int x = 2\n    printf("x = %d", x)\n    x += 1\n');
    await code.clickLens("Run");
    await shows(code.debugConsole, /x = 2\s[^=]*store[^=]*\sx = 3/i);
  });

  test("a lens asks for the arguments, refuses a wrong one, and remembers them", async () => {
    await code.open("shift.ja", SHIFT);
    await code.clickLens("Run…");
    await code.reply(/int cells\[\] at the start/, { suggested: "{1, 2}", typed: "{10, 20, 30}" });
    await code.reply(/int amount/, { suggested: "4", typed: "many" });
    await shows(code.prompt.locator(".quick-input-message:visible"), /many/);
    await code.screenshot("arguments");
    await code.page.keyboard.press("Control+a");
    await code.reply(/many/, { typed: "5" });
    await code.reply(/stack kept/, { suggested: "nil", typed: "<4]" });
    await shows(code.debugConsole, /cells\[3\] = \{15, 20, 30\}\s+kept = <5, 4\]/);

    await code.clickLens("Debug…");
    await code.reply(/int cells/, { suggested: "{10, 20, 30}" });
    await code.prompt.getByRole("button", { name: "with the other values as they are" }).click();
    await code.stoppedAt(2, { amount: 5 });
  });

  test("a backward run starts from the last result, or from one that is typed", async () => {
    await code.open("unshift.ja", SHIFT);
    await code.clickLens("Run…");
    await code.reply(/int cells/, { typed: "{7}" });
    await code.reply(/int amount/, { typed: "2" });
    await code.reply(/stack kept/, {});
    await shows(code.debugConsole, /cells\[1\] = \{9\}/);

    await code.clickLens("Run backward…", 0);
    await code.reply(/int cells\[\] at the end/, { suggested: "{9}", typed: "{100}" });
    await code.reply(/int amount/, { suggested: "0" });
    await code.reply(/stack kept/, { suggested: "<2]" });
    await shows(code.debugConsole, /amount = 2\s+cells\[1\] = \{98\}\s+kept = nil/);

    await code.clickLens("Debug backward…", 0);
    await code.reply(/int cells/, { suggested: "{100}" });
    await code.reply(/int amount/, {});
    await code.reply(/stack kept/, {});
    await code.stoppedAt(3, { amount: 0 });
    await code.press("Step Back");
    await code.atStep(-1);
    await code.stoppedAt(3, { amount: 2 });
  });

  test("F5 and Run File ask for the input of a program that reads", async () => {
    await code.open("reads.janus", "x y\nprocedure main\n    read x\n    read y\n    y += x\n");
    await code.page.keyboard.press("F5");
    await code.reply(/The input/, { typed: "3, four" });
    await shows(code.prompt.locator(".quick-input-message:visible"), /four/);
    await code.page.keyboard.press("Control+a");
    await code.reply(/four/, { typed: "3, 4" });
    await code.stoppedAt(5, { x: 3, y: 7 });
    await code.stopDebugging();

    await code.command("Janus: Run File");
    await code.reply(/The input/, { suggested: "3, 4", typed: "10, 1" });
    await shows(code.debugConsole, /y = 11/);
  });

  test("F5 with errors goes to the first, and so does Restart", async () => {
    await code.open("errors.janus", "x += 1\ny += y\nz += z\n");
    await code.editor.locator(".squiggly-error").first().waitFor();
    await code.page.keyboard.press("F5");
    await shows(code.cursorPosition, /Ln 2, Col 6/);
    await shows(code.editor.locator(".marker-widget"), /y.* is read by the statement that changes it/);
    assert.equal(await code.page.locator(".monaco-dialog-box").count(), 0);

    await code.open("later.janus", "x += 1\n");
    await code.clickLens("Debug");
    await code.stoppedAt(1);
    await code.placeCursor(2);
    await code.insert("y += y\n\n");
    await code.press("Restart");
    await shows(code.cursorPosition, /Ln 2, Col 6/);
    assert.equal(await code.page.locator(".monaco-dialog-box").count(), 0);
    await code.press("Step Over");
    await code.atStep(1);
  });

  test("F5 in the graph debugs the graph's file", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Show graph");
    await code.drawing.locator(".block").first().waitFor();
    await code.drawing.click({ position: { x: 3, y: 3 } });
    await code.page.locator(".editor-group-container.active .tab", { hasText: "Graph" }).waitFor();
    await code.page.keyboard.press("F5");
    await code.atStep(22);
  });

  test("the walkthrough shows what it explains, and ends with a Step Back", async () => {
    await code.open("sum3.janus");
    await code.command("Janus: Show Walkthrough");
    /** @type {(step: string, button: string) => Promise<void>} */
    const follow = async (step, button) => {
      await code.page.locator(".getting-started-step .step-title", { hasText: step }).click();
      await code.page.locator(".getting-started-step.expanded").getByRole("button", { name: button }).click();
    };
    await follow("Read the labels", "Open the Sample");
    await shows(code.linesBeside, /until n = 5\s*ℓ7\s*→8\|4/);
    await follow("See where a run stands", "Debug into the Loop");
    await shows(code.step, /π = loop2\(3,7\) : call\(11\) : \[\]/);
    await follow("Read a stack", "Run until s Has Two Numbers");
    await shows(code.variable("s").locator(".value"), /<5, 4\]/);
    await follow("Step back", "Step Back");
    await shows(code.variable("s").locator(".value"), /<4\]/);
    await code.stoppedAt(8, { copy: 5 });
  });

  const skip = EDITION === "browser" && "in a browser a file: URI does not name the server's files";
  test("a launch.json can name a file: URI, and go backward to negative steps", { skip }, async () => {
    const store = { n: 6, i: 3, total: 3 };
    await code.open("sum 3.janus", code.read("sum3.janus"));
    const program = pathToFileURL(path.join(code.folder, "sum 3.janus")).href;
    const launch = { type: "janus", request: "launch", name: "Undo", program, backward: true, store };
    code.configure({ launch: { version: "0.2.0", configurations: [launch] } });
    await code.clickLens("Show graph");
    await code.pick("debug Undo", "Undo");
    await code.stoppedAt(5, store);
    await shows(code.graph.locator(".janus-timeline-first"), /^-22$/);
    await code.graph.getByLabel("Timeline").fill("-21");
    await code.stoppedAt(5, { n: 3, i: 0, total: 0 });
  });
});
