// Deep nesting, endless recursion and huge arrays meet the stated limits, and the module does not trap.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setFlagsFromString } from "node:v8";
import { loadJanus, Peer } from "./support/wasm.mjs";

// Less than a worker has in any browser.
setFlagsFromString("--stack-size=450");

const NESTED = {
  brackets: (depth) => `x += ${"(".repeat(depth)}y${")".repeat(depth)}`,
  indices: (depth) => `x += ${"a[".repeat(depth)}0${"]".repeat(depth)}`,
  signs: (depth) => `x += ${"!".repeat(depth)}y`,
  operators: (depth) => `x += y${" + y".repeat(depth)}`,
  branches: (depth) => `${"if y = 0 then\n".repeat(depth)}x += 1\n${"fi y = 0\n".repeat(depth)}`,
  loops: (depth) => `${"from y = 0 do\n".repeat(depth)}x += 1\n${"until y = 0\n".repeat(depth)}`,
};

async function runToEnd(text) {
  const janus = await loadJanus(new Map([["p", Buffer.from(text)]]));
  const adapter = new Peer((client) => janus.startAdapter(client));
  const { success, message } = await adapter.launch({ program: "p", startAt: "end" });
  return { adapter, stop: success ? await adapter.stop() : { reason: "refused", text: message } };
}

async function useServer(text) {
  const janus = await loadJanus();
  const server = new Peer((client) => janus.startServer(client));
  const diagnostics = await server.open("untitled:p", text);
  const position = { line: Math.floor(text.split("\n").length / 2), character: 2 };
  const range = { start: { line: 0, character: 0 }, end: { line: 1e6, character: 0 } };
  const options = { tabSize: 4, insertSpaces: true };
  const params = { textDocument: { uri: "untitled:p" }, position, range, options, context: { diagnostics } };
  const standard = [
    "hover",
    "formatting",
    "inlayHint",
    "codeLens",
    "codeAction",
    "completion",
    "semanticTokens/full",
  ];
  for (const method of [...standard.map((name) => `textDocument/${name}`), "janus/graph", "janus/inverse"]) {
    await server.askServer(method, params);
  }
  server.connection.close();
  return diagnostics.filter(({ severity }) => severity === 1).map(({ code }) => code);
}

for (const [kind, nested] of Object.entries(NESTED)) {
  test(`nested ${kind} work up to the limit, and get an error past it`, async () => {
    assert.deepEqual(await useServer(nested(390)), []);
    assert.equal((await runToEnd(nested(390))).stop.reason, "end");
    assert.equal((await useServer(nested(20_000)))[0], "source-limit");
    assert.match((await runToEnd(nested(20_000))).stop.text, /400.*source-limit/);
  });
}

const GREEDY = {
  "depth-limit": ["call p procedure p call p"],
  "integer-limit": ["procedure main() int x x += 9 ** 99999999999"],
  "store-limit": [
    "procedure p() local int a[1000000] call p() delocal int a[1000000] procedure main() call p()",
    "procedure main() stack s int i from i = 0 loop i += 1 push(i + 1, s) until i < 0",
    "from i = 0 loop i += 1 a[0 - i] += 1 until i < 0",
    "procedure main() int a[100000] int i from i = 0 loop a[i] += 1 << 1000000 i += 1 until i < 0",
  ],
};

for (const [code, programs] of Object.entries(GREEDY)) {
  test(`a run that reaches the ${code} stops there, and can go back`, async () => {
    for (const text of programs) {
      const { adapter } = await runToEnd(text);
      assert.equal((await adapter.askAdapter("exceptionInfo", { threadId: 1 })).body.exceptionId, code, text);
      await adapter.askAdapter("janus/stepBackIn", { threadId: 1 });
      assert.notEqual((await adapter.stop()).reason, "exception");
    }
  });
}

test("arrays that are too large together refuse the launch", async () => {
  const { stop } = await runToEnd("procedure main() int a[16000000] int b[16000000] skip");
  assert.match(stop.text, /store-limit/);
});
