// Data breakpoints, and going back to a value's last change.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aliases, lineOf, program, squares, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, debug } from './support/session.js';

/** Forward it stops after the steps that make the changes, and backward before them. */
const around = (changes) => ({ forward: changes, backward: changes.map((step) => step - 1) });

test('it stops after the change going forward, and on its statement going backward', async (t) => {
  const session = await debug(t, sum3);
  const [{ id }] = await session.watch({ name: 'total' });
  const hit = { reason: 'data breakpoint', hitBreakpointIds: [id] };
  assertHas(await session.move('continue'), { ...hit, step: 18, store: { i: 3, n: 3, total: 3 } });
  assert.match(session.printed('console'), /`total \+= i` on line 11 has changed `total` \(now 3\)/);
  assertHas(await session.move('reverseContinue'), { ...hit, step: 17, line: 11, store: { i: 3, n: 3 } });
  assert.match(session.printed('console'), /is about to change `total` \(now 0\)/);
});

testInEachDialect('a variable, a cell and an array can be watched', async (t, path) => {
  const session = await debug(t, path);
  for (const [name, changes] of [
    ['sum', [10, 19, 29, 41, 51, 60]],
    ['a[1]', [16, 54]],
    ['a', [6, 16, 25, 45, 54, 64]],
  ]) {
    await session.watch({ name });
    assert.deepEqual(await session.roundTrip(), around(changes), name);
  }
});

testInEachDialect('a condition is about the value after the change, both ways', async (t, path) => {
  const session = await debug(t, path);
  await session.watch({ name: 'sum', condition: 'sum = 5' });
  assert.deepEqual(await session.roundTrip(), around([19, 41]));
});

testInEachDialect('a hit count numbers the changes', async (t, path) => {
  const session = await debug(t, path);
  await session.watch({ name: 'sum', hitCondition: '% 2' });
  assert.deepEqual(await session.roundTrip(), around([19, 41, 60]));
});

for (const [what, name, changes] of [
  ['a variable passed twice, but not adding zero to it', 'x', [2, 50, 51]],
  ['a cell passed by itself and in its row', 'grid[1][1]', [17, 20]],
  ['a row', 'grid[0]', [8, 11]],
  ['an array swapped whole', 'right', [48, 76]],
  ['a cell of an array swapped whole', 'left[0]', [48]],
  ['a stack', 's', [29, 34, 66, 71]],
]) {
  test(`changes are seen under any name: ${what}`, async (t) => {
    const session = await debug(t, aliases);
    await session.watch({ name });
    assert.deepEqual(await session.roundTrip(), around(changes));
  });
}

test('watching a parameter watches what it refers to, also after the call', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(7);
  await session.watch({ variablesReference: await session.reference(['Locals']), name: 'cell' });
  await session.goto(0);
  assert.deepEqual(await session.roundTrip(), around([8, 11]));
});

test('a cell can be chosen in the variables view', async (t) => {
  const session = await debug(t, aliases);
  await session.watch({ variablesReference: await session.reference(['Globals', 'grid', '[1]']), name: '[0]' });
  assert.deepEqual(await session.roundTrip(), around([20]));
});

test('a far cell of a core array can be watched before it is used', async (t) => {
  const session = await debug(t, program`
    a[5000000000] += 1
    a[-1] += 2
    a[5000000001] += 3
    a[5000000000] -= 1`);
  await session.watch({ name: 'a[5000000000]' }, { name: 'a[-1]' });
  assert.deepEqual(await session.roundTrip(), around([1, 2, 4]));
});

test('a local is watched at its call depth, and its beginning and end are changes', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(28);
  assert.equal((await session.ask('dataBreakpointInfo', { name: 'item' })).canPersist, false);
  await session.watch({ name: 'item' });
  await session.goto(0);
  assert.deepEqual(await session.roundTrip(), around([28, 29, 45, 55, 71, 72]));
});

test('a restart drops the watch of a local, and says so', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(28);
  const [{ id }] = await session.watch({ name: 'item' });
  await session.haltAfter('restart');
  assertHas((await session.event('breakpoint')).breakpoint, { id, verified: false });
  assert.deepEqual(await session.roundTrip(), around([]));
});

test('a cell chosen by a variable index stays that cell, also after a restart', async (t) => {
  const session = await debug(t, squares.core);
  await session.goto(15);
  assertHas(await session.ask('dataBreakpointInfo', { name: 'a[i]' }), { description: 'a[1]', canPersist: true });
  await session.watch({ name: 'a[i]' });
  await session.haltAfter('restart');
  assert.deepEqual(await session.roundTrip(), around([16, 54]));
});

test('a change by the first or last step is reported before `entry` or `end`', async (t) => {
  const session = await debug(t, program`
    x += 1`);
  await session.watch({ name: 'x' });
  assertHas(await session.move('continue'), { reason: 'data breakpoint', step: 1 });
  assertHas(await session.move('continue'), { reason: 'end', step: 1 });
  assertHas(await session.move('reverseContinue'), { reason: 'data breakpoint', step: 0 });
  assertHas(await session.move('reverseContinue'), { reason: 'entry', step: 0 });
});

test('what is not a place cannot be watched', async (t) => {
  const session = await debug(t, sum3);
  for (const [place, why] of [
    [{ name: 'i + 1' }, /not a variable or a cell/],
    [{ name: 'nobody' }, /not declared/],
    [{ name: 'step', variablesReference: await session.reference(['Machine']) }, /not a variable/],
  ]) {
    const { dataId, description } = await session.ask('dataBreakpointInfo', place);
    assert.equal(dataId, null);
    assert.match(description, why);
  }
  const { breakpoints } = await session.ask('setDataBreakpoints', { breakpoints: [{ dataId: 'nobody' }] });
  assert.equal(breakpoints[0].verified, false);
});

testInEachDialect('janus/lastChange goes back to each change in turn, past breakpoints', async (t, path) => {
  const session = await debug(t, path, { startAt: 'end' });
  await session.breakAt({ on: 'evens += 1' });
  const change = { reason: 'data breakpoint', line: lineOf(path, 'a[i] +=') };
  assertHas(await session.move('janus/lastChange', { expression: 'a[1]' }), { ...change, step: 53, inverse: true });
  const cell = { variablesReference: await session.reference(['Globals', 'a']), name: '[0]' };
  assertHas(await session.move('janus/lastChange', cell), { ...change, step: 5, inverse: false });
  assertHas(await session.move('janus/lastChange', { expression: 'a[1]' }), { reason: 'entry', step: 0 });
  assert.match(session.printed('console'), /no change of `a\[1\]` since the start/);
  await session.breakAt();
  assert.deepEqual(await session.stopsForward(), [], 'it left a watch behind');
});
