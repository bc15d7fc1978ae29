// The editor in the real page.

import assert from "node:assert/strict";
import { visit } from "./support/visit.mjs";

const PROGRAM = `procedure count(int first, int until_now, int n)
    from first = 0 loop
        first += 1
        if first > n then
            skip
        else
            until_now += n
        fi first > n
    until first = n

procedure main()
    int f
    int u
    int n = 3
    call count(f, u, n)
`;

for (const [manner, typed] of [
  ["without indentation", PROGRAM.replace(/^ +/gm, "")],
  ["with its indentation", PROGRAM],
]) {
  visit(`a program typed key by key, ${manner}, comes out as it was meant`, async (playground) => {
    await playground.open();
    await playground.press("New");
    await playground.page.keyboard.type(typed, { delay: 15 });
    await playground.press("Continue");
    await playground.shows("#output", /f = 3 n = 3 u = 9/);
    assert.equal((await playground.save()).toString().trimEnd(), PROGRAM.trimEnd());
  });
}

visit("Tab accepts a completion, and Enter does not", async (playground) => {
  const { page } = playground;
  await playground.openProgram("total += 1\nx += ");
  await playground.typeAtEnd("t");
  await playground.shows(".cm-tooltip-autocomplete", /total/);
  await page.waitForTimeout(150); // CodeMirror ignores keys for a list that has only just opened.
  await page.keyboard.press("Enter");
  await page.keyboard.type("fro");
  await playground.shows(".cm-tooltip-autocomplete", /from/);
  await page.waitForTimeout(150);
  await page.keyboard.press("Tab");
  await page.keyboard.type("k");
  await playground.hasText("total += 1\nx += t\nfrom k = 0 loop\n    skip\n    k += 1\nuntil k = n");
});

visit("a problem is listed as text, refuses the run, and has a fix", async (playground) => {
  await playground.openProgram("procedure main()\n    int x\n    x = x + 1\n");
  await playground.shows("#problems", /Error Line 3 .*\[plain-assignment\]/);
  await playground.press("Step Into");
  await playground.shows("#explanation", /The program has errors/);
  await playground.page.locator(".fixes button").first().click();
  await playground.hasText("procedure main()\n    int x\n    x += 1\n");
  await playground.shows("#problems", /^$/);
});

visit("the keyboard alone renames, formats, runs a lens and leaves the editor", async (playground) => {
  const { keyboard } = playground.page;
  await playground.openProgram("x+=1\ny+=x");
  await playground.typeAtEnd("");
  await keyboard.press("F2");
  await playground.page.locator(".cm-lsp-rename-panel input:focus").waitFor();
  await keyboard.type("count\n");
  await playground.hasText("count+=1\ny+=count");
  await keyboard.press("Shift+Alt+F");
  await playground.hasText("count += 1\ny += count\n");
  await keyboard.press("Control+.");
  await playground.page.getByRole("dialog").getByRole("button", { name: "Run", exact: true }).press("Enter");
  await playground.shows("#output", /count = 1 y = 1/);
  await keyboard.press("Escape");
  await keyboard.press("Tab");
  assert.equal(await playground.page.locator("#editor :focus").count(), 0);
});

visit("markup in a program, its output and its link stays text", async (playground) => {
  const markup = "<img src=x onerror=alert(1)> [a](http://example.invalid) www.example.invalid";
  const text = `// ${markup}\nprocedure main()\n    print("${markup}")\n`;
  await playground.openProgram(text, `&name=${encodeURIComponent("<img src=x>.ja")}`);
  await playground.press("Continue");
  await playground.shows("#output", /^<img src=x onerror=alert\(1\)>/);
  await playground.page.locator("#editor .token-function").hover();
  await playground.shows(".hover", /<img src=x onerror=alert\(1\)> \[a\]\(http/);
  assert.equal(
    await playground.page.locator("main img[src], main a, .hover img, .hover a, select img").count(),
    0,
  );
});

visit("the labels can be hidden, and the theme changed, and both are remembered", async (playground) => {
  const background = () => playground.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  await playground.open();
  await playground.shows("#editor", /ℓ8/);
  const light = await background();
  await playground.press("Use the dark theme");
  await playground.page.locator("#hints").selectOption("none");
  await playground.shows(".hint", /^$/);
  await playground.open();
  await playground.shows(".lenses", /Run/);
  await playground.shows(".hint", /^$/);
  assert.notEqual(await background(), light);
});
