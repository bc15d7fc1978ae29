// A stuck machine is an exception, in the configuration before the step that fails.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { program, saved } from './support/programs.js';
import { assertHas, debug, thread } from './support/session.js';

/** The second call skips the branch, but finds the assertion true. */
const wrongFi = (header, args = '', parameters = '') => saved(`${header} call mark${args}
x += 1
call mark${args}
procedure mark${parameters}
    if x = 0 then
        y += 1
    fi y > 0`);

const stuck = {
  core: wrongFi(''),
  classic: wrongFi('x y procedure main'),
  extended: wrongFi('procedure main() int x int y', '(x, y)', '(int x, int y)'),
};

for (const [dialect, path] of Object.entries(stuck)) {
  test(`a failed assertion gives what was expected, the values and the test (${dialect})`, async (t) => {
    const session = await debug(t, path, { stopOnEntry: false });
    assertHas(session.firstStop, { reason: 'exception', step: 8, line: 7, store: { x: 1, y: 1 } });
    const { exceptionId, description, breakMode } = await session.ask('exceptionInfo', thread);
    assert.deepEqual([exceptionId, breakMode], ['assertion-failed', 'always']);
    for (const text of [description, session.firstStop.text, session.printed('stderr')]) {
      assert.match(text, /Line 7: the assertion `y > 0` should be false after the `else` branch.*\(y = 1\)/);
      assert.match(text, /Line 5, `x = 0`: this test was false/);
    }
    assertHas(await session.move('janus/lastChange'), { reason: 'data breakpoint', step: 2, line: 6 });
  });
}

test('from a fault every backward move works, and every forward move meets it again', async (t) => {
  const session = await debug(t, stuck.core, { startAt: 'end' });
  const fault = { reason: 'exception', step: 8, store: { x: 1, y: 1 } };
  assertHas(session.firstStop, fault);
  for (const command of ['continue', 'next', 'stepIn', 'stepOut']) assertHas(await session.move(command), fault);
  for (const [command, step, args] of [
    ['stepBack', 7],
    ['janus/stepBackIn', 7],
    ['janus/stepBackOut', 6],
    ['restartFrame', 7, { frameId: 2 }],
    ['janus/goto', 3, { step: 3 }],
    ['reverseContinue', 0],
  ]) {
    assert.equal((await session.move(command, args)).step, step, command);
    assert.match(await session.refusal('exceptionInfo', thread), /not stopped at a fault/);
    assertHas(await session.goto(99), fault);
  }
});

test('a fault inside an uncall points at the text that is inverted', async (t) => {
  const session = await debug(t, program`
    x += 1
    uncall choose
    procedure choose
        if x = 0 then
            skip
        fi y = 0`, { stopOnEntry: false });
  assertHas(session.firstStop, { reason: 'exception', inverse: true, line: 4 });
  assert.match(session.firstStop.text, /Line 4: .*runs inverted.*`x = 0` should be true.*\nLine 6, `y = 0`/);
  assertHas(await session.move('janus/lastChange'), { step: 0, line: 1 });
});

for (const [exceptionId, statements, why] of [
  ['assertion-failed', 'assert x = 2', /x = 1/],
  ['division-by-zero', 'x += 1 / a[0]', /division by zero/],
  ['index-out-of-range', 'a[x + 1] += 1', /index 2/],
  ['aliasing', 'a[x] += a[1]', /a\[1\]/],
  ['delocal-failed', 'local int t = x delocal int t = 2', /`t` should be 2 .* is 1/],
  ['empty-stack', 'pop(a[0], s)', /empty/],
  ['information-lost', 'x /= 2', /x = 1/],
  ['user-error', 'error("no {way}")', /no \{way\}/],
]) {
  test(`${exceptionId} changes nothing, and the run can be undone`, async (t) => {
    const path = saved(`procedure main() int x int a[2] stack s\nx += 1\n${statements}`);
    const session = await debug(t, path, { stopOnEntry: false });
    assertHas(session.firstStop, { reason: 'exception', line: 3, store: { x: 1 } });
    const info = await session.ask('exceptionInfo', thread);
    assert.equal(info.exceptionId, exceptionId);
    assert.match(info.description, why);
    assertHas(await session.move('reverseContinue'), { reason: 'entry', store: {} });
  });
}

test('from a failed delocal, one request finds the last change of the local', async (t) => {
  const session = await debug(t, program`
    procedure main()
        local int t = 0
        t += 1
        skip
        delocal int t = 0`, { stopOnEntry: false });
  assertHas(await session.move('janus/lastChange'), { reason: 'data breakpoint', line: 3 });
});

test('after the store is repaired, the fault is gone and the run goes on', async (t) => {
  const session = await debug(t, stuck.core, { stopOnEntry: false });
  const variablesReference = await session.reference(['Globals']);
  assertHas(await session.move('setVariable', { variablesReference, name: 'y', value: '0' }), { reason: 'step' });
  assert.match(await session.refusal('exceptionInfo', thread), /not stopped at a fault/);
  assertHas(await session.move('continue'), { reason: 'end', store: { x: 1 } });
});
