// The packaged extension in real VS Code: everything but debugging.

import assert from "node:assert/strict";
import { after, before, beforeEach, describe, test } from "node:test";
import { eventually, shows, textOf, Workbench } from "./workbench.mjs";

describe("editing in VS Code", () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  test("the x in e gets a squiggle, which goes when it is mended", async () => {
    await code.open("self.jan", "n += 1\nx += x + 1\n");
    const squiggle = code.editor.locator(".squiggly-error");
    const secondX = code.lines.filter({ hasText: /^x/ }).getByText("x", { exact: true }).nth(1);
    await eventually(async () => {
      const [drawn, wanted] = [await squiggle.boundingBox(), await secondX.boundingBox()];
      assert.ok(Math.abs(drawn.x - wanted.x) < 2 && Math.abs(drawn.width - wanted.width) < 2);
    });
    await code.placeCursor(2, 6);
    await code.page.keyboard.press("F8");
    await shows(code.editor.locator(".marker-widget"), /`x` is read by the statement that changes it/);
    await code.page.keyboard.press("Escape");
    await code.page.keyboard.press("Delete");
    await code.insert("n");
    await squiggle.waitFor({ state: "detached" });
  });

  test("labels and edges are shown inline, and a command toggles them", async () => {
    await code.open("sum3.janus");
    const hinted = /if \(i % 3\) == 0\s*ℓ8\s*→9\|10/;
    await shows(code.lines, hinted);
    await code.command("Janus: Toggle Labels and Edges");
    await shows(code.lines, /^[^ℓ→]+$/);
    await code.command("Janus: Toggle Labels and Edges");
    await shows(code.lines, hinted);
  });

  test("the graph shows a procedure or its inverse, and leads to the source", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Show graph");
    await shows(code.graph.locator('.edge[data-from="8"]'), /^true\nfalse$/);
    await code.graph.getByLabel("Inverse").check();
    await code.graph.locator(".block", { hasText: "ℓ20 total -= i" }).click();
    await shows(code.cursorPosition, /Ln 11, Col 23 \(10 selected\)/);
    await code.graph.getByLabel("Procedure").selectOption("main");
    await shows(code.graph.locator(".block text"), /ℓ3 call sumMul3/);
  });

  test("the graph follows edits, and shows markup as text", async () => {
    await code.open("markup.ja", "procedure main()\n    skip\n");
    await code.command("Janus: Show Control-Flow Graph");
    await shows(code.graph.locator(".block text"), /ℓ2 skip/);
    await code.placeCursor(3);
    await code.insert('    print("<a>&lt;</a>")');
    await shows(code.graph.locator(".block text"), /ℓ3 print\("<a>&lt;<\/a>"\)/);
    assert.equal(await code.graph.locator("#graph a").count(), 0);
  });

  test("the inverse follows edits, and outlasts a half-typed line", async () => {
    await code.open("sum3.janus");
    await code.command("Janus: Show Inverse Program");
    await shows(code.linesBeside, /from i >= n do/);
    await shows(code.lines, /ℓ8/);
    await code.screenshot("inverse");
    await code.placeCursor(19);
    await code.insert("    extra +=");
    await shows(code.linesBeside, /Out of date/);
    await shows(code.linesBeside, /from i >= n do/);
    await code.insert(" 7");
    await shows(code.linesBeside, /extra -= 7/);
    assert.doesNotMatch(await textOf(code.linesBeside), /Out of date/);
  });

  test("a missing binary gets a message, and mending the setting is enough", async () => {
    await code.open("fib.ja");
    await shows(code.lines, /ℓ2/);
    code.configure({ "janus.path": "no/such/janus" });
    await shows(code.notifications, /no.such.janus" was not found\. Correct the setting janus\.path/);
    code.configure({});
    await code.open("after.janus", "mended += 1\n");
    await shows(code.lines, /mended \+= 1\s*ℓ2/);
  });
});
