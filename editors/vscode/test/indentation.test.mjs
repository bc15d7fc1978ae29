import assert from "node:assert/strict";
import test from "node:test";
import configuration from "../language-configuration.json" with { type: "json" };

const opens = new RegExp(configuration.indentationRules.increaseIndentPattern);
const closes = new RegExp(configuration.indentationRules.decreaseIndentPattern);

/** @type {[line: string, closes: boolean, opens: boolean][]} */
const LINES = [
  ["procedure fib(int n)", true, true],
  ["    if x = 0 then", false, true],
  ["    if x = 0 then // base case", false, true],
  ["    else", true, true],
  ["    fi x = 1", true, false],
  ["    fi(x = 1)", true, false],
  ["    from i = 0 do", false, true],
  ["    from i = 0 loop", false, true],
  ["    loop", true, true],
  ["    until i = n", true, false],
  ["    iterate int i = 0 to 3", false, true],
  ["    end", true, false],
  ["    if x then y += 1 fi x", false, false],
  ["    iterate int i = 0 to 3 x += i end", false, false],
  // Half of `first` or `fib`, so the line must not move yet.
  ["    fi", false, false],
  ["    end += 1", false, false],
  ["    loops += undo", false, false],
  ["    x += 1 // what to do", false, false],
  ["    ; and then", false, false],
];

for (const [line, ...expected] of LINES) {
  await test(`indentation around \`${line.trim()}\``, () => {
    assert.deepEqual([closes.test(line), opens.test(line)], expected);
  });
}
