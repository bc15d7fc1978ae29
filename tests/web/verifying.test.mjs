// Verdicts in the real page.

import { visit } from "./support/visit.mjs";

const UNDO = "procedure p(int x)\n    if x > 0 then\n        x -= 1\n    fi x > 0\n";

visit("a contract is judged unasked, and one press debugs the input that breaks it", async (playground) => {
  await playground.openProgram("//@ ensures x > old(x)\nprocedure p(int x, int y)\n    x += y\n");
  await playground.shows("#problems", /contract-failed/);
  await playground.page.getByRole("button", { name: /: debug$/ }).click();
  await playground.shows("#status", /Stuck/);
  await playground.shows("#explanation", /x > old\(x\)/);
  await playground.press("Step Back");
  await playground.atStep(0);
});

visit(
  "Verify judges a procedure without a contract, and a fix's command debugs the input",
  async (playground) => {
    await playground.openProgram(UNDO);
    await playground.lens(0, "Verify");
    await playground.shows(".lenses", /: debug/);
    await playground.page
      .locator(".fixes")
      .getByRole("button", { name: /^Debug/ })
      .click();
    await playground.shows("#explanation", /assertion/);
    await playground.shows("#choice", /^p with x = 1$/);
    await playground.shows("#variables", /^x = 0$/);
    await playground.page
      .locator(".fixes")
      .getByRole("button", { name: /^Explain/ })
      .click();
    await playground.shows("#notices", /x = 1/);
  },
);
