// The packaged extension in real VS Code: the story of a value.

import { after, before, beforeEach, describe, test } from "node:test";
import { shows, Workbench } from "./workbench.mjs";

describe("the story of a value in VS Code", () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  const status = () => code.story.getByRole("status");

  test("it lists and plots the changes and the breakpoints, and a click or a key goes there", async () => {
    await code.open("wrong-fi.ja");
    await code.placeCursor(5);
    await code.page.keyboard.press("F9");
    await code.editor.locator(".codicon-debug-breakpoint").waitFor();
    await code.page.keyboard.press("F5");
    await code.atStep(4);
    await code.chooseFromMenu(code.variable("balance"), "Show Story");
    await shows(status(), /^2 changes in steps 0 to 23\.$/);
    await shows(code.story.getByRole("gridcell"), /^6\n6\nℓ3 balance -= bill\n70\n15\n6\n.*\n25$/m);
    await shows(code.story.locator(".janus-plot-breakpoint"), /^.* 4\n.* 13\n.* 22$/);

    await code.story.locator(".janus-plot-breakpoint").last().click();
    await code.atStep(22);
    await code.story.locator(".janus-plot-change").first().click();
    await code.atStep(6);
    await code.keepsFocus(code.story.getByRole("slider"));
    await code.page.keyboard.press("ArrowRight");
    await code.atStep(7);

    await code.story.getByRole("row").last().click();
    await code.stoppedAt(7, { balance: 25 });
    await code.screenshot("story");
    await code.keepsFocus(code.story.getByRole("grid"));
    await code.page.keyboard.press("ArrowUp");
    await code.stoppedAt(7, { balance: 70 });
  });

  test("it takes a cell at the cursor or a typed name, and says when it is out of date", async () => {
    await code.open("cell.janus", "i += 2\na[i] += 5\na[1] += 1\na[2] -= 9\n");
    await code.page.keyboard.press("F5");
    await code.atStep(4);
    await code.chooseFromMenu(
      code.lines.filter({ hasText: /^a\[i/ }).getByText("a", { exact: true }),
      "Show Story at Cursor",
    );
    await shows(code.story.getByRole("row"), /a\[2\]\n.*0\n.*a\[i\] \+= 55\n.*a\[2\] -= 9-4$/);

    const place = code.story.getByLabel("Variable or cell");
    await place.fill("1 +");
    await place.press("Enter");
    await shows(code.story.locator(".janus-warning"), /\w/);
    await place.fill("i");
    await place.press("Enter");
    await shows(status(), /^1 change in/);
    await code.press("Restart");
    await shows(code.story.locator(".janus-warning"), /restarted/);
    await code.stopDebugging();
    await shows(status(), /While debugging/);
  });

  test("on an endless run it shows progress, and Cancel gives a sample", async () => {
    await code.open("endless.janus", "from i = 0 do\n    i += 1\nuntil i < 0\n");
    await code.clickLens("Debug");
    await code.atStep(0);
    await code.command("Janus: Show Story of a Value…");
    await code.page.keyboard.press("Control+a");
    await code.reply(/The variable or cell/, { typed: "i" });
    await shows(status(), /^Running, at step \d+,\d{3}/);
    await code.story.getByRole("button", { name: "Cancel" }).click();
    await shows(status(), /^A sample of .* Cancelled there\./);
    await code.atStep(0);
  });
});
