// WebAssembly gives the stores, steps, output and faults of the native binary, in both directions.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { compareRuns } from "./support/compare.mjs";
import { ROOT } from "./support/project.mjs";

const folder = mkdtempSync(join(tmpdir(), "janus-web-"));
after(() => rmSync(folder, { recursive: true }));

function compareText(text, launch, steps) {
  const program = join(folder, "program.janus");
  writeFileSync(program, text);
  return compareRuns({ ...launch, program }, steps);
}

test("the examples", async () => {
  for (const name of readdirSync(join(ROOT, "examples"))) {
    const { reason } = await compareRuns({ program: join(ROOT, "examples", name) }, 1e7);
    assert.equal(reason, name.startsWith("wrong-") ? "exception" : "end", name);
  }
});

test("generated programs", async (context) => {
  const file = join(folder, "generated.json");
  const command = [
    "test",
    "--quiet",
    "--workspace",
    "--locked",
    "--test",
    "rust",
    "--",
    "--ignored",
    "generated_programs",
  ];
  execFileSync("cargo", command, { cwd: ROOT, env: { ...process.env, JANUS_GENERATED: file } });
  const programs = JSON.parse(readFileSync(file, "utf8"));
  let steps = 0;
  for (const { text, launch } of programs) {
    const turn = await compareText(text, launch, 300).catch((error) => {
      context.diagnostic(`${JSON.stringify(launch)}\n${text}`);
      throw error;
    });
    steps += Math.abs(turn?.step ?? 0);
  }
  assert.ok(steps > programs.length, `${programs.length} programs took only ${steps} steps`);
});

test("indices, sizes and shifts past 32 bits, which is all that a pointer has in WebAssembly", async () => {
  for (const large of ["2147483648", "4294967296", "4294967297", "-4294967295", "18446744073709551617"]) {
    const inMain = (statements) =>
      `procedure main() int a[3] int m[2][2] int x = 1 int n = ${large} ${statements}`;
    const programs = [
      `n += ${large} a[n] += 1 a[1] += 2 x += a[n] + a[0]`,
      inMain("a[n] += 1"),
      inMain("x += a[n]"),
      inMain("x += m[n][0]"),
      inMain("x += m[0][n]"),
      inMain("a[0] += x << n"),
      inMain("a[0] += 5 >> n"),
      inMain("a[0] += 2 ** n"),
      inMain("local int b[n] delocal int b[n]"),
      inMain("n *= 4294967296 x += n / 3"),
    ];
    for (const text of programs) {
      assert.ok(await compareText(text, {}, 100), `${text} was refused`);
    }
  }
});
