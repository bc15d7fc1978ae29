// A run that reaches a limit stops with a clear exception, from which it can go back.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { program, saved, sum3 } from './support/programs.js';
import { assertHas, connect, debug, thread } from './support/session.js';

test('endless recursion stops at the limit of the call depth', async (t) => {
  const session = await debug(t, program`
    call dive
    procedure dive
        call dive`, { stopOnEntry: false });
  const { reason, step, text, stackTruncated } = session.firstStop;
  assert.deepEqual([reason, stackTruncated], ['exception', true]);
  assert.match(text, /Line 3: calls nest deeper than the limit of \d+/);
  assertHas(await session.ask('exceptionInfo', thread), { exceptionId: 'depth-limit' });
  const { stackFrames, totalFrames } = await session.ask('stackTrace', thread);
  assert.deepEqual([stackFrames.length, totalFrames], [10_000, step + 1]);
  assertHas(await session.move('stepBack'), { reason: 'step', step: step - 1 });
});

test('calls nest a million deep, and return in both directions', async (t) => {
  const session = await debug(t, program`
    procedure descend(int n)
        if n = 0 then
            skip
        else
            n -= 1
            call descend(n)
            n += 1
        fi n = 0
    procedure main()
        int n = 1000000
        call descend(n)`);
  await session.breakAt({ on: 'skip' });
  const bottom = await session.move('continue');
  const { stackFrames, totalFrames } = await session.ask('stackTrace', { ...thread, startFrame: 1_000_000 });
  assert.equal(totalFrames, 1_000_002);
  assert.deepEqual(stackFrames.map(({ name }) => name.split('(')[0]), ['descend', 'main']);
  assert.deepEqual(await session.values(['Locals'], { frame: 500_000 }), { n: '0' });
  assertHas(await session.move('continue'), { reason: 'end', store: { n: 1_000_000 } });
  assertHas(await session.move('reverseContinue'), { reason: 'breakpoint', step: bottom.step });
  assertHas(await session.move('reverseContinue'), { reason: 'entry', store: { n: 1_000_000 } });
});

test('an integer too large to compute is an exception, or a refused expression', async (t) => {
  const session = await debug(t, program`
    procedure main()
        int x
        x += 1
        x += 9 ** 99999999999`, { stopOnEntry: false });
  assertHas(session.firstStop, { reason: 'exception', line: 4, store: { x: 1 } });
  const { exceptionId, description } = await session.ask('exceptionInfo', thread);
  assert.equal(exceptionId, 'integer-limit');
  assert.match(description, /limit of \d+ bits/);
  assert.match(await session.refusal('evaluate', { expression: '9 ** 99999999999' }), /limit of \d+ bits/);
  assertHas(await session.move('stepBack'), { step: 0, store: {} });
});

test('a local array too large to hold is an exception', async (t) => {
  const session = await debug(t, program`
    procedure main()
        int n
        n += 99999999999
        local int huge[n]
        delocal int huge[n]`, { stopOnEntry: false });
  assertHas(session.firstStop, { reason: 'exception', line: 4 });
  assert.match(session.firstStop.text, /limit/);
  assertHas(await session.move('stepBack'), { step: 0, store: {} });
});

test('output past its limit is dropped with one notice, and the run goes on', async (t) => {
  const path = saved(`procedure main() iterate int k = 1 to 2000 print("${'x'.repeat(10_000)}") end`);
  const session = await debug(t, path, { stopOnEntry: false });
  assert.equal(session.firstStop.reason, 'end');
  assert.equal(Math.ceil(session.printed('stdout').length / 2 ** 20), 16);
  assert.equal(session.printed('console').match(/past the limit of 16 MiB/g).length, 1);
});

const nested = `${'('.repeat(50_000)}1${')'.repeat(50_000)}`;

test('a program past a limit is refused at launch, and another works', async (t) => {
  const session = await connect(t);
  for (const text of [' '.repeat(17 * 2 ** 20), `x += ${nested}`, 'procedure main() int a[99999999999]']) {
    assert.match(await session.refusal('launch', { program: saved(text) }), /limit/);
  }
  assert.equal((await session.halt()).reason, 'terminated');
  await session.ask('launch', { program: sum3 });
  assertHas(await session.begin(), { reason: 'end', step: 22 });
});

test('an expression nested too deeply is refused', async (t) => {
  const session = await debug(t, sum3);
  for (const expression of [nested, `i${' + i'.repeat(50_000)}`]) {
    assert.match(await session.refusal('evaluate', { expression }), /limit/);
  }
  assert.equal(await session.value(`1${' + 1'.repeat(999)}`), '1000');
});
