// The binding of the WebAssembly module: sessions, files, encodings and traps.

import assert from "node:assert/strict";
import { test } from "node:test";
import { loadJanus, Peer } from "./support/wasm.mjs";

const files = new Map([
  ["/count.janus", Buffer.from("x += 2\ny += x\n", "utf16le")],
  ["/endless.janus", Buffer.from("from x = 0 loop x += 1 until x < 0")],
]);

test("the server checks a text while the adapter runs an endless loop, which can be paused", async () => {
  const janus = await loadJanus(files);
  const adapter = new Peer((client) => janus.startAdapter(client));
  await adapter.launch({ program: "/endless.janus" });
  const server = new Peer((client) => janus.startServer(client));
  const [diagnostic] = await server.open("untitled:one", "procedure main() int x y += 1");
  assert.match(diagnostic.message, /`y`/);
  await adapter.askAdapter("pause", { threadId: 1 });
  assert.equal((await adapter.stop()).reason, "pause");
  server.connection.close();
});

test("the adapter reads a file from the host, or says why it cannot", async () => {
  const janus = await loadJanus(files);
  const adapter = new Peer((client) => janus.startAdapter(client));
  await adapter.launch({ program: "/count.janus", startAt: "end" });
  assert.equal((await adapter.stop()).reason, "end");
  assert.deepEqual((await adapter.askAdapter("janus/configuration")).body.store, { x: 2, y: 2 });

  const refusal = await new Peer((client) => janus.startAdapter(client)).launch({ program: "/none" });
  assert.equal(refusal.message, "cannot read /none: there is no such file");
});

test("a text is saved in its file's encoding only if that loses nothing", async () => {
  const janus = await loadJanus();
  const latin = Buffer.from("// café", "latin1");
  assert.equal(janus.decode("a.ja", latin), "// café");
  assert.deepEqual(Buffer.from(janus.encode(latin, "// thé")), Buffer.from("// thé", "latin1"));
  assert.equal(janus.encode(latin, "// π"), undefined);
  assert.throws(() => janus.decode("a.ja", Buffer.alloc(17 << 20)), /a\.ja is larger than the limit/);
});

test("a trap is reported once, and a new instance works", async () => {
  const reasons = [];
  const broken = await loadJanus(files, {
    now: () => assert.fail("the clock is broken"),
    trapped: (reason) => reasons.push(reason),
  });
  const client = { receive: () => {} };
  const connection = broken.startAdapter(client);
  for (const [seq, command] of ["initialize", "launch", "configurationDone", "threads"].entries()) {
    const request = { seq, type: "request", command, arguments: { program: "/count.janus" } };
    connection.send(JSON.stringify(request));
  }
  assert.deepEqual(reasons, ["the clock is broken"]);

  const janus = await loadJanus(files);
  assert.ok(
    (await new Peer((client) => janus.startAdapter(client)).launch({ program: "/count.janus" })).success,
  );
});
