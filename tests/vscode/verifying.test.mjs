// The packaged extension in real VS Code: contracts and their verdicts.

import assert from "node:assert/strict";
import { after, before, beforeEach, describe, test } from "node:test";
import { eventually, shows, Workbench } from "./workbench.mjs";

const PAY = `//@ requires balance >= 0 && bill > 0
procedure pay(int balance, int bill)
    if balance >= bill then
        balance -= bill
    fi balance >= 0

procedure main()
    int balance = 5
    int bill = 3
    call pay(balance, bill)
`;

const HALVE = `procedure halve(int amount)
    amount /= 2

procedure main()
    int n = 4
    call halve(n)
`;

/** Z3 may not be installed. */
const PASSED = /✓ Proved\s*\||Tested on \d+ inputs\s*\|/;

describe("verifying in VS Code", () => {
  /** @type {Workbench} */
  let code;
  before(async () => (code = await Workbench.start()));
  beforeEach(() => code.reset());
  after(() => code?.stop());

  const lenses = () => code.editor.locator(".codelens-decoration");
  const refutation = () => lenses().locator("a", { hasText: /Refuted.*: debug/ });

  /**
   * @param {string} title part of the title of a code action at the cursor
   * @param {string} [picture]
   */
  async function chooseAction(title, picture) {
    const row = code.page.locator(".action-widget .monaco-list-row", { hasText: title });
    await eventually(async () => {
      await code.page.keyboard.press("Escape");
      await code.page.keyboard.press("Control+.");
      await row.waitFor({ timeout: 3000 });
    });
    if (picture) {
      await code.screenshot(picture);
    }
    // The menu ignores the pointer until that has moved.
    await code.page.mouse.move(600, 500);
    await row.click();
  }

  test("a refutation is debugged with one click, and a recorded branch mends it", async () => {
    await code.open("pay.ja", PAY);
    await refutation().click();
    await code.stoppedAt(5, { balance: 0, bill: 1 });
    await shows(code.fault, /balance >= 0/);
    await code.press("Step Back");
    await code.stoppedAt(3);
    await code.stopDebugging();

    await code.placeCursor(5, 10);
    await chooseAction("Record the branch", "verdict");
    await shows(code.lines, /fi taken = 1/);
    await shows(lenses(), PASSED);
  });

  test("a typed clause is completed, and its refutation stops the debugger", async () => {
    await code.open("typed.ja", `\n${HALVE.replace("/= 2", "-= 2")}`);
    await shows(lenses(), /Verify/);
    const suggestion = code.page.locator(".suggest-widget.visible .monaco-list-row.focused");
    await code.type("//@ ens");
    await shows(suggestion, /ensures/);
    await code.type("\t amo");
    await shows(suggestion, /amount/);
    await code.type("\t>old(amount)");
    await shows(code.lines, /^\/\/@ ensures amount>old\(amount\)$/m);
    await refutation().click();
    await shows(code.fault, /`halve` ensures `amount>old\(amount\)`/);
    await code.stoppedAt(3, { amount: -2 });
    await code.screenshot("broken-clause");
    await code.press("Step Back");
    await code.stoppedAt(3, { amount: 0 });
    await code.fault.waitFor({ state: "detached" });
  });

  test("the Verify lens refutes a procedure without a contract, and a suggested one holds", async () => {
    await code.open("halve.ja", HALVE);
    await shows(lenses(), /Verify/);
    assert.equal(await code.editor.locator(".squiggly-warning").count(), 0);
    await code.clickLens("Verify", 0);
    await shows(refutation(), /amount = 1/);
    await code.placeCursor(1, 12);
    await chooseAction("Suggest a contract");
    await shows(code.lines, /\/\/@ requires .*amount/);
    await shows(lenses(), PASSED);
    await code.editor.locator(".squiggly-warning").waitFor({ state: "detached" });
  });
});
