// A session whose first host dies.

import assert from "node:assert/strict";
import test from "node:test";
import { setImmediate as settle } from "node:timers/promises";
import { load } from "./load.mjs";

const { withFallback } = /** @type {typeof import("../src/hosts/fallback")} */ (
  await load("../src/hosts/fallback.ts")
);

class FakeHost {
  /** @type {object[]} */
  heard = [];
  /** @type {import("../src/hosts/connection").Listener | undefined} */
  listener;

  /** @type {import("../src/hosts/connection").Host["start"]} */
  start = (_role, listener) => {
    this.listener = listener;
    return { send: (message) => void this.heard.push(message), close: () => undefined };
  };
}

function connect(first = new FakeHost()) {
  const spare = new FakeHost();
  /** @type {unknown[]} */
  const told = [];
  const tell = (/** @type {unknown} */ news) => void told.push(news);
  const connection = withFallback(first, () => Promise.resolve(spare)).start("dap", {
    onMessage: tell,
    onExit: tell,
  });
  return { first, spare, told, connection };
}

await test("the spare hears all that went unanswered, in order", async () => {
  const { first, spare, told, connection } = connect();
  connection.send({ seq: 1 });
  first.listener?.onExit("SIGILL");
  connection.send({ seq: 2 });
  await settle();
  connection.send({ seq: 3 });
  spare.listener?.onMessage({ request_seq: 1 });
  assert.deepEqual(spare.heard, [{ seq: 1 }, { seq: 2 }, { seq: 3 }]);
  assert.deepEqual(told, [{ request_seq: 1 }]);
});

await test("a host that throws as it starts is replaced too", async () => {
  const broken = new FakeHost();
  broken.start = () => assert.fail("spawn UNKNOWN");
  const { spare, connection } = connect(broken);
  connection.send({ seq: 1 });
  await settle();
  assert.deepEqual(spare.heard, [{ seq: 1 }]);
});

await test("a host that has answered is not replaced", async () => {
  const { first, spare, told } = connect();
  first.listener?.onMessage({ request_seq: 1 });
  first.listener?.onExit("SIGKILL");
  await settle();
  assert.deepEqual(told, [{ request_seq: 1 }, "SIGKILL"]);
  assert.equal(spare.listener, undefined);
});

await test("no spare is started for a session that was closed meanwhile", async () => {
  const { first, spare, connection } = connect();
  first.listener?.onExit("SIGILL");
  connection.close();
  await settle();
  assert.equal(spare.listener, undefined);
});
