// The debugger in the real page.

import assert from "node:assert/strict";
import { TABLET, until } from "./support/page.mjs";
import { visit } from "./support/visit.mjs";

const ENDLESS = "from x = 0 loop x += 1 until x < 0\n";

visit("the first screen is Sum3, and each button makes its move", async (playground) => {
  await playground.open();
  await playground.atStep(0);
  await playground.shows("#editor", /ℓ8.*→9\|10/);
  const moves = [
    ["Step Into", 1],
    ["Step Over", 22],
    ["Step Back", 1],
    ["Step Into", 2],
    ["Step Into", 3],
    ["Step Back Into", 2],
    ["Step Out", 22],
    ["Step Back Into", 21],
    ["Step Back Out", 1],
    ["Continue", 22],
    ["Reverse", 0],
  ];
  for (const [name, step] of moves) {
    await playground.press(name);
    await playground.atStep(step);
  }
  await playground.shows("#output", /^Final store: i = 3 n = 6 total = 3$/);
});

visit("keys move, and the text, the graph and π show the same place", async (playground) => {
  await playground.open();
  for (const key of ["F11", "ArrowRight", "F10", "F11", "F11", "F11", "Alt+F11"]) {
    await playground.page.keyboard.press(key);
  }
  await playground.atStep(5);
  await playground.shows(
    "#rule",
    /Skip, backward.*ℓ10 skip.*if_false\(8,11\) : loop1\(7,13\) : call\(3\) : \[\]/,
  );
  await playground.shows("#editor .block-next", /^skip$/);
  await playground.page.locator('.janus-graph-scroller .block.next[data-label="10"]').waitFor();
  await playground.page.getByRole("slider", { name: "Timeline" }).press("End");
  await playground.atStep(22);
});

visit("presses past the end leave the run there, able to go back", async (playground) => {
  await playground.open();
  await playground.button("Step Into").evaluate((button) => Array.from({ length: 30 }, () => button.click()));
  await playground.press("Continue", "Step Back Into");
  await playground.atStep(21);
  await playground.open((await playground.link()).replace("step=21", "step=22"));
  await playground.atStep(22);
  await playground.press("Step Into", "Step Into", "Step Back Into");
  await playground.atStep(21);
});

visit("breakpoints stop both ways, take a condition, and move with the text", async (playground) => {
  await playground.open();
  await playground.clickLineNumber(10);
  await playground.pressInRow("Options of the breakpoint on line 10");
  await playground.fill("Stop only if", "i = 2");
  await playground.press("Continue");
  await playground.atStep(10);
  await playground.press("Continue");
  await playground.atStep(22);
  await playground.press("Reverse");
  await playground.atStep(10);
  await playground.page.locator("#editor .cm-content").press("Enter");
  await playground.shows("#breakpoints", /^Line 11 if i = 2$/);
  await playground.shows("#status", /Text changed/);
  await playground.press("Continue");
  await playground.shows("#status", /At a breakpoint/);
  await playground.atStep(10);
});

visit("a value can be watched, traced to its last change, and told as a story", async (playground) => {
  await playground.open();
  await playground.fill("Add a watch", "n * 10 + total");
  await playground.pressInRow("Break when total changes");
  await playground.shows("#breakpoints", /total changes/);
  await playground.press("Continue");
  await playground.atStep(18);
  await playground.shows("#watches", /→ 33$/);
  await playground.pressInRow("Go to where i last changed");
  await playground.atStep(14);
  await playground.pressInRow("Show the story of i");
  await playground.shows("#story", /3 changes in steps 0 to 22/);
  await playground.page.locator(".janus-story-row").nth(2).click();
  await playground.atStep(3);
});

visit("a changed store has another past, or none, and a link repeats the change", async (playground) => {
  await playground.open();
  await playground.press("Continue");
  await playground.atStep(22);
  await playground.press("Change n");
  await playground.fill("Change n", "5");
  await playground.shows("#variables", /n = 5/);
  await playground.press("Step Back");
  await playground.shows("#explanation", /no past/);
  await playground.press("Step Into");
  await playground.shows("#status", /Stopped/);
  const panes = () => playground.page.locator(".janus-timeline-step, #variables").allInnerTexts();
  const before = await panes();
  await playground.open(await playground.link());
  await until(async () => assert.deepEqual(await panes(), before));
});

visit("a lens asks for arguments, refuses a wrong one, and runs back from a result", async (playground) => {
  await playground.openProgram(
    "procedure add(int a[], int n)\n    a[0] += n\n\nprocedure main()\n    skip\n",
  );
  await playground.lens(0, "Run…");
  await playground.fill("int a[]", "{1, 2");
  await playground.shows(".questions .error", /\w/);
  await playground.page.getByRole("textbox", { name: "int n" }).fill("40");
  await playground.fill("int a[]", "{2, 7}");
  await playground.shows("#output", /^Final store: a = \{42, 7\} n = 40$/);
  await playground.press("a");
  await playground.shows("#variables", /\[1\] = 7/);

  await playground.lens(0, "Debug…");
  assert.equal(await playground.page.getByRole("textbox", { name: "int a[]" }).inputValue(), "{2, 7}");
  await playground.press("Cancel");
  await playground.lens(0, "Run backward…");
  await playground.page.getByRole("textbox", { name: "int n" }).fill("3");
  await playground.fill("int a[]", "{10}");
  await playground.shows("#output", /^Initial store: a = \{7\} n = 3$/);
  await playground.atStep(-1);
});

visit("a program that reads asks for its input, and the console evaluates", async (playground) => {
  await playground.openProgram("x y\nprocedure main\n    read x\n    y += x * 2\n    write y\n");
  await playground.press("Continue");
  await playground.fill("Input for read", "21");
  await playground.shows("#output", /42 Final store: x = 21 y = 42$/);
  await playground.fill("Console", "y - x");
  await playground.shows("#output", /> y - x 21$/);
});

visit("the inverse shows the position during an uncall, and a frame its variables", async (playground) => {
  await playground.openProgram(
    "procedure p(int a)\n    a += 2\n\nprocedure main()\n    int x\n    uncall p(x)\n",
  );
  await playground.page.getByRole("tab", { name: "Inverse" }).click();
  await playground.press("Step Into");
  await playground.shows("#inverse .block-next", /^a -= 2/);
  await playground.shows("#variables", /Locals a = 0/);
  await playground.page.getByRole("button", { name: /^Frame 1: main/ }).click();
  await playground.shows("#variables", /^x = 0$/);
});

visit("one can type during an endless loop, and then pause it", async (playground) => {
  await playground.openProgram(ENDLESS);
  await playground.press("Continue");
  await playground.shows("#status", /Running/);
  await playground.typeAtEnd("y = 1");
  await playground.shows("#problems", /Error Line 2/);
  await playground.shows("#status", /Running/);
  await playground.press("Pause");
  await playground.shows("#variables", /x = [1-9]\d{3,}/);
});

visit("a loop that prints without end can be paused, and then stepped back", async (playground) => {
  await playground.openProgram("procedure main() int x from x = 0 loop x += 1 show(x) until x < 0");
  await playground.press("Continue");
  await playground.shows("#output", /^Only the last 20,000 characters/);
  await playground.press("Pause");
  await playground.shows("#status", /Paused/);
  await playground.press("Step Back");
  await playground.shows("#rule", /backward/);
});

visit("endless recursion meets a limit", async (playground) => {
  await playground.openProgram("call p\nprocedure p\n    call p\n");
  await playground.press("Continue");
  await playground.shows("#explanation", /2,?500,?000/);
  await playground.shows("#frames", /2,499,993 more/);
});

visit("a worker that dies is replaced, and no text is lost", async (playground) => {
  const workerNamed = async (name) => {
    const workers = playground.page.workers();
    return workers[
      (await Promise.all(workers.map((worker) => worker.evaluate(() => self.name)))).indexOf(name)
    ];
  };
  await playground.openProgram("x += 1\n");
  await playground.typeAtEnd("y += 2");
  await playground.press("Step Into");
  await playground.atStep(1);
  await (await workerNamed("adapter")).evaluate(() => setTimeout(() => self.close()));
  await playground.shows("#notices", /The debugger stopped/);
  await (await workerNamed("server")).evaluate(() => setTimeout(() => self.broken()));
  await playground.shows("#notices", /The language server stopped: .*broken.* restarted/);
  await playground.hasText("x += 1\ny += 2");
  await playground.press("Continue");
  await playground.shows("#output", /x = 1 y = 2/);
  await playground.typeAtEnd(" +");
  await playground.shows("#problems", /Error Line 2/);
});

visit("each lesson of the tutorial can be shown, and it does not come back", async (playground) => {
  await playground.open();
  for (let lesson = 1; lesson < 10; lesson++) {
    await playground.shows("#guide-count", new RegExp(`^${lesson}/10$`));
    await playground.press("Show me");
    if (lesson === 9) {
      await playground.press("Start");
    }
    await playground.shows("#guide-count", /✓/);
    await playground.press("Next");
  }
  await playground.shows("#output", /Initial store: balance = 100 .* paid = \{0, 0, 0, 0\}/);
  await playground.press("Finish");
  await playground.choose("sum3.janus");
  await playground.page.reload();
  await playground.atStep(0);
  assert.equal(await playground.page.locator("#guide").isVisible(), false);
});

visit(
  "on a tablet everything fits, and a finger steps",
  async (playground) => {
    await playground.open();
    await playground.button("Continue").tap();
    await playground.button("Go to where total last changed").tap();
    await playground.atStep(17);
    const { right } = await playground
      .button("Stop")
      .evaluate((button) => button.getBoundingClientRect().toJSON());
    assert.ok(right <= TABLET.viewport.width);
    assert.equal(
      await playground.page.evaluate(() => document.documentElement.scrollWidth),
      TABLET.viewport.width,
    );
  },
  TABLET,
);
