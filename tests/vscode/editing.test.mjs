// The packaged extension in real VS Code: everything but debugging.

import assert from "node:assert/strict";
import { after, before, beforeEach, describe, test } from "node:test";
import { EDITION } from "./code-server.mjs";
import { eventually, shows, textOf, Workbench } from "./workbench.mjs";

describe("editing in VS Code", () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  test("programs typed key by key, with no indentation, are saved as they were meant", async () => {
    const programs = {
      "root.ja": [
        "procedure isqrt(int n, int root, int loops)",
        "    local int sq = 1",
        "    from root = 0 loop",
        "        n -= sq",
        "        sq += 2",
        "        loops += 1",
        "        root += 1",
        "    until n < sq",
        "    delocal int sq = 2 * root + 1",
        "",
        "procedure main()",
        "    int n = 30",
        "    int root",
        "    int first",
        "    iterate int i = 0 to 1",
        "        first += i",
        "    end",
        "    call isqrt(n, root, first)",
      ],
      "sign.janus": [
        "x += 3",
        "if x > 0 then",
        "    sign += 1",
        "else",
        "    sign -= 1",
        "fi sign = 1",
        "call twice",
        "",
        "procedure twice",
        "    ending += x",
      ],
    };
    for (const [name, lines] of Object.entries(programs)) {
      await code.open(name, "");
      await code.type(lines.map((line) => line.trimStart()).join("\n"));
      await code.type("\n");
      await code.page.keyboard.press("Control+Backspace");
      await code.savesAs(name, `${lines.join("\n")}\n`);
      await code.editor.locator(".squiggly-error").first().waitFor({ state: "detached" });
    }
  });

  test("Enter formats the line that it finishes, and a bare fi is dedented and blamed", async () => {
    await code.open("bare.janus", "x += 1\n");
    await shows(code.lines, /ℓ2/);
    await code.placeCursor(2);
    await code.type("if x>0 then\ny+=x*2\nfi\nz += 1");
    await code.savesAs("bare.janus", "x += 1\nif x > 0 then\n    y += x * 2\nfi\nz += 1");
    await code.placeCursor(1);
    await eventually(async () => {
      await code.page.keyboard.press("F8");
      assert.match(await textOf(code.cursorPosition), /Ln 4, Col 1/);
    });
  });

  test("a selection is formatted, and nothing else", async () => {
    await code.open("part.janus", "a+=1\nb+=2\nc+=3\n");
    await shows(code.lines, /ℓ2/);
    await code.placeCursor(2);
    await code.page.keyboard.press("Shift+End");
    await code.command("Format Selection");
    await shows(code.lines, /b \+= 2/);
    await code.savesAs("part.janus", "a+=1\nb += 2\nc+=3\n");
  });

  test("in the if snippet Tab goes to the test, the body and the assertion", async () => {
    await code.open("snippet.janus", "x += y\n");
    await shows(code.lines, /ℓ2/);
    await code.placeCursor(2);
    await code.type("if");
    await shows(code.page.locator(".suggest-widget .monaco-list-row.focused"), /^if/);
    await code.type("\tx > y\ty += x\ty > x");
    await code.savesAs("snippet.janus", "x += y\nif x > y then\n    y += x\nfi y > x");
  });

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
    await shows(code.drawing.locator('.edge[data-from="8"]'), /^true\nfalse$/);
    await code.graph.getByLabel("Inverse").check();
    await code.drawing.locator(".block", { hasText: "ℓ20 total -= i" }).click();
    await shows(code.cursorPosition, /Ln 11, Col 23 \(10 selected\)/);
    await code.graph.getByLabel("Procedure").selectOption("main");
    await shows(code.drawing.locator(".block text"), /ℓ3 call sumMul3/);
  });

  test("a long graph stays readable beside an overview, and follows the keys", async () => {
    const body = Array.from({ length: 60 }, (_, index) => `x += ${index}\n`).join("");
    await code.open("long.janus", body);
    await code.command("Janus: Show Control-Flow Graph");
    await code.graph.getByRole("button", { name: "Fit" }).click();
    const label = await code.drawing.locator(".block .label").first().boundingBox();
    assert.ok(label.height >= 11, `a label is ${label.height} pixels high`);
    const isInView = (block) =>
      eventually(async () => {
        const [{ y }, view] = [await block.boundingBox(), await code.drawing.boundingBox()];
        assert.ok(view.y <= y && y <= view.y + view.height);
      });
    const map = code.graph.locator(".janus-overview-map");
    await map.click({ position: { x: 5, y: (await map.boundingBox()).height - 2 } });
    await isInView(code.drawing.locator('.block[data-label="62"]'));
    await code.drawing.locator('.block[data-label="1"]').press("ArrowDown");
    await isInView(code.drawing.locator('.block[data-label="2"]'));
    await code.page.keyboard.press("Enter");
    await shows(code.cursorPosition, /Ln 1, Col 7 \(6 selected\)/);
  });

  test("the graph is saved as an SVG file", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Show graph");
    await code.graph.getByRole("button", { name: "Save as SVG" }).click();
    await eventually(async () => assert.match(await code.answer.inputValue(), /sum3-sumMul3\.svg$/));
    await code.prompt.getByRole("button", { name: "OK" }).click();
    await eventually(async () => assert.match(code.read("sum3-sumMul3.svg"), /^<svg xmlns=[^]*total \+= i/));
  });

  test("the graph and the inverse outlast a reload of the window", async () => {
    await code.open("sum3.janus");
    await code.clickLens("Show graph");
    await code.graph.getByLabel("Inverse").check();
    await shows(code.drawing.locator(".block text"), /total -= i/);
    await code.reload();
    await shows(code.drawing.locator(".block text"), /total -= i/);

    await code.editor.locator(".tab").click();
    await code.command("Janus: Show Inverse Program");
    await shows(code.linesBeside, /total -= i\s*ℓ20/);
    await code.reload();
    await shows(code.linesBeside, /total -= i\s*ℓ20/);
  });

  test("the graph follows edits, and shows markup as text", async () => {
    await code.open("markup.ja", "procedure main()\n    skip\n");
    await code.command("Janus: Show Control-Flow Graph");
    await shows(code.drawing.locator(".block text"), /ℓ2 skip/);
    await code.placeCursor(3);
    await code.insert('    print("<a>&lt;</a>")');
    await shows(code.drawing.locator(".block text"), /ℓ3 print\("<a>&lt;<\/a>"\)/);
    assert.equal(await code.drawing.locator("a").count(), 0);
  });

  test("the inverse follows edits, and outlasts a half-typed line", async () => {
    await code.open("sum3.janus");
    await code.command("Janus: Show Inverse Program");
    await shows(code.linesBeside, /from i >= n do/);
    await shows(code.linesBeside, /total -= i\s*ℓ20/);
    await code.placeCursor(19);
    await code.insert("    extra +=");
    await shows(code.linesBeside, /Out of date/);
    await shows(code.linesBeside, /from i >= n do/);
    await code.insert(" 7");
    await shows(code.linesBeside, /extra -= 7/);
    assert.doesNotMatch(await textOf(code.linesBeside), /Out of date/);
  });

  const skip = EDITION === "browser" && "a browser starts no binary";
  test("a missing binary gets a message, and mending the setting is enough", { skip }, async () => {
    await code.open("fib.ja");
    await shows(code.lines, /ℓ2/);
    code.configure({ "janus.path": "no/such/janus" });
    await shows(code.notifications, /no.such.janus" was not found\. Correct the setting janus\.path/);
    code.configure({});
    await code.open("after.janus", "mended += 1\n");
    await shows(code.lines, /mended \+= 1\s*ℓ2/);
  });
});
