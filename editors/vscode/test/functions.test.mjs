// The parts of the extension that are plain functions.

import assert from "node:assert/strict";
import path from "node:path";
import test from "node:test";
import { load } from "./load.mjs";

const { resolvePaths } = /** @type {typeof import("../src/debug/paths")} */ (
  await load("../src/debug/paths.ts")
);
const { placeAround } = /** @type {typeof import("../src/debug/placeText")} */ (
  await load("../src/debug/placeText.ts")
);
const { Scale } = /** @type {typeof import("../webview/views/plotScale")} */ (
  await load("../webview/views/plotScale.ts")
);
const { StepRequests } = /** @type {typeof import("../webview/views/stepRequests")} */ (
  await load("../webview/views/stepRequests.ts")
);

await test("a program is a path from the working folder, or a file: URI", () => {
  /** @type {(program: string, cwd?: string, workspaceFolder?: string) => string[]} */
  const resolve = (program, cwd, workspaceFolder) => {
    const resolved = resolvePaths({ program, cwd, workspaceFolder }, path.posix);
    return [resolved.program, resolved.cwd];
  };
  assert.deepEqual(resolve("a.ja", "src", "/work"), ["/work/src/a.ja", "/work/src"]);
  assert.deepEqual(resolve("file:///my%20work/%C3%A5.ja", undefined, "/work"), ["/my work/å.ja", "/work"]);
  assert.deepEqual(resolve("file:///home/a.ja"), ["/home/a.ja", "/home"]);
  assert.deepEqual(resolve("a.ja", "file:///home"), ["/home/a.ja", "/home"]);
  assert.throws(() => resolve("file://elsewhere/a.ja"), /is not the URI of a file on this machine/);
});

await test("a file: URI may have a drive letter", () => {
  const given = { program: "file:///c%3A/My%20Work/a.ja", cwd: undefined, workspaceFolder: "d:\\work" };
  assert.deepEqual(resolvePaths(given, path.win32), { program: "c:\\My Work\\a.ja", cwd: "d:\\work" });
});

await test("the place at the cursor has its indices", () => {
  assert.equal(placeAround("m[j][a[i]] += x[0]", 0, 1), "m[j][a[i]]");
  assert.equal(placeAround("m[j][a[i]] += x[0]", 2, 3), "j");
  assert.equal(placeAround("m[j][i += 1", 0, 1), "m[j]");
});

await test("an axis has round whole ticks within its range", () => {
  assert.deepEqual(new Scale(0, 23, 0, 500).ticks(90), [0, 5, 10, 15, 20]);
  assert.deepEqual(new Scale(-2, 0, 100, 0).ticks(10), [-2, -1, 0]);
  assert.deepEqual(new Scale(7, 7, 100, 0).ticks(10), [7]);
});

await test("an axis copes with one value, and with the largest", () => {
  assert.equal(new Scale(7, 7, 100, 0).pixelOf(7), 50);
  assert.equal(new Scale(-1e308, 1e308, 100, 0).pixelOf(1e308), 0);
  assert.equal(new Scale(0, 10, 0, 100).valueAt(500), 10);
});

await test("of the steps asked for during a move, only the last is gone to", () => {
  /** @type {number[]} */
  const asked = [];
  const requests = new StepRequests((step) => asked.push(step));
  for (const step of [1, 2, 3]) {
    requests.ask(step);
  }
  assert.deepEqual([requests.proceed(), requests.proceed()], ["moving on", "arrived"]);
  assert.deepEqual(asked, [1, 3]);
});
