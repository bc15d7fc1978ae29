// What only a reversible language allows: going back from a store that no run has made.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aliases, program, squares, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, bothWays, debug, thread } from './support/session.js';

test('`backward` stops once, at the end, and runs from an output back to its input', async (t) => {
  const store = { i: 7, n: 16, total: 9 };
  const session = await debug(t, sum3, { backward: true, store });
  assertHas(session.firstStop, { reason: 'end', step: 0, rule: null, last: 3, next: 4, store });
  assertHas(await session.move('janus/stepBackIn'), { step: -1, direction: 'backward', rule: 'Return1' });
  assertHas(await session.move('reverseContinue'), { reason: 'entry', step: -46, store: { n: 4 } });
  assertHas(await session.ask('janus/timeline'), { first: -46, last: 0 });
  assertHas(await session.move('continue'), { reason: 'end', step: 0, store });
});

testInEachDialect('breakpoints work in a past that was never run', async (t, path) => {
  const session = await debug(t, path, { backward: true, store: { n: 3, result: 15 } });
  await session.breakIn({ name: 'fill' });
  assertHas(await session.goto(-68), { reason: 'entry', store: { result: 1 } });
  assert.deepEqual(await session.roundTrip(), bothWays([-66, -32]));
});

testInEachDialect('after setVariable, going back leads to the past of the new store', async (t, path) => {
  const session = await debug(t, path);
  await session.goto(42);
  assertHas(await session.setVariable(['Globals', 'a', '[1]'], 'a[1] + 2'), { value: '6' });
  // The uncall has not reached a[1] yet, and the call has added it to `sum`.
  const store = { 'a[1]': 2, sum: -2 };
  assertHas(await session.move('reverseContinue'), { reason: 'entry', step: 0, store });
  assert.equal((await session.goto(42)).store['a[1]'], 6);
});

test('where the new store has no past, an ordinary exception says so', async (t) => {
  const session = await debug(t, program`
    x += 1
    if x = 1 then
        y += 1
    fi y = 1`, { startAt: 'end' });
  await session.setVariable(['Globals', 'x'], '4');
  assertHas(await session.move('reverseContinue'), { reason: 'exception', step: 2, store: { x: 4 } });
  const { exceptionId, description } = await session.ask('exceptionInfo', thread);
  assert.equal(exceptionId, 'assertion-failed');
  assert.match(description, /Line 2: this store has no past.*`x = 1` should be true.*\(x = 4\)/);
  assert.doesNotMatch(description, /Step back/, 'the advice cannot be followed');
  assertHas(await session.move('continue'), { reason: 'end', store: { x: 4, y: 1 } });
});

test('an output that no input gives sticks on the way back', async (t) => {
  const session = await debug(t, sum3, { backward: true, store: { i: 3, n: 4, total: 3 } });
  const stop = await session.move('reverseContinue');
  assert.equal(stop.reason, 'exception');
  assert.match(stop.text, /this store has no past/);
});

test('setting a parameter sets what it refers to, and the views are told', async (t) => {
  const session = await debug(t, aliases, {}, { supportsInvalidatedEvent: true });
  await session.goto(1);
  const told = session.events('janus/configuration').length;
  assertHas(await session.setVariable(['Locals', 'cell'], '0x10', { format: { hex: true } }), { value: '0x10' });
  assert.deepEqual(await session.event('invalidated'), { areas: ['variables'] });
  assertHas((await session.event('janus/configuration', told)).store, { x: 16 });
});

test('a local, an entry of a stack and a watch expression can be set', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(33);
  await session.setVariable(['Locals', 'item'], '11');
  await session.setVariable(['Globals', 's', '[0]'], '21');
  await session.ask('setExpression', { expression: 'left[depth]', value: '-depth' });
  assertHas((await session.move('stepIn')).store, { s: [11, 21], 'left[1]': -1 });
  assert.deepEqual(session.events('invalidated'), [], 'the client did not ask for this event');
});

test('a change of the store changes the timeline, and does not fire a watch', async (t) => {
  const session = await debug(t, sum3);
  assertHas(await session.ask('janus/timeline'), { last: 22 });
  await session.goto(1);
  await session.watch({ name: 'n' });
  await session.setVariable(['Globals', 'n'], '4');
  assertHas(await session.ask('janus/timeline'), { last: 28 });
  assertHas(await session.move('continue'), { reason: 'data breakpoint', step: 27 });
});

test('what cannot be set is refused, and stays as it was', async (t) => {
  const session = await debug(t, program`
    procedure main()
        u8 small = 1
        constant int fixed = 2
        int row[2]`);
  const variablesReference = await session.reference(['Globals']);
  for (const [name, value, why] of [
    ['small', '256', /256 does not fit `u8`/],
    ['small', 'one', /`one` is not declared/],
    ['fixed', '3', /is a constant/],
    ['row', '3', /only an integer can be set/],
    ['nobody', '3', /not a variable/],
  ]) {
    assert.match(await session.refusal('setVariable', { variablesReference, name, value }), why);
  }
  assert.deepEqual((await session.ask('janus/configuration')).store, { fixed: 2, small: 1 });
});
