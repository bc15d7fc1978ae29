// Console commands, for clients without the buttons.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { program, squares, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, bothWays, debug } from './support/session.js';

testInEachDialect('the moves can be typed', async (t, path) => {
  const session = await debug(t, path);
  for (const [line, step, reason] of [
    ['goto end', 68, 'end'],
    ['back-in', 67, 'step'],
    ['last-change evens', 61, 'data breakpoint'],
    ['back-out', 58, 'step'],
    ['goto 34', 34, 'goto'],
    ['last-change', 28, 'data breakpoint'],
    ['  goto   start ', 0, 'entry'],
  ]) {
    assertHas(await session.typeMove(line), { step, reason }, line);
  }
});

test('a mark is a step number, which is reached from either side', async (t) => {
  const session = await debug(t, sum3);
  assert.equal(await session.type('marks'), 'There are no marks.');
  await session.goto(5);
  assert.match(await session.type('mark'), /Marked step 5/);
  await session.goto(17);
  await session.type('mark third');
  assert.equal(await session.type('marks'), 'mark: step 5\nthird: step 17');
  assertHas(await session.typeMove('return'), { step: 5 });
  assertHas(await session.typeMove('return third'), { step: 17 });
  assertHas(await session.typeMove('goto mark'), { step: 5 });
});

testInEachDialect('watch and unwatch', async (t, path) => {
  const session = await debug(t, path);
  await session.type('watch a[1]');
  await session.type('watch sum if sum > 5');
  await session.watch();
  assert.equal(await session.type('watch'), 'a[1]\nsum');
  assert.deepEqual(await session.roundTrip(), { forward: [16, 29, 54], backward: [15, 28, 53] });
  await session.type('unwatch a[1]');
  assert.deepEqual(await session.roundTrip(), { forward: [29], backward: [28] });
  await session.type('unwatch');
  assert.deepEqual(await session.roundTrip(), bothWays([]));
});

test('break and unbreak, which leave the breakpoints of the client alone', async (t) => {
  const session = await debug(t, squares.core);
  await session.type('break fill');
  await session.breakIn({ name: 'square', hitCondition: '1' });
  assert.deepEqual(await session.roundTrip(), bothWays([2, 5, 36]));
  await session.type('unbreak');
  assert.deepEqual(await session.roundTrip(), bothWays([5]));
});

test('what is set in the console outlives a restart', async (t) => {
  const session = await debug(t, squares.core);
  await session.type('watch sum if sum > 5');
  await session.type('break fill');
  await session.haltAfter('restart');
  assert.deepEqual(await session.roundTrip(), { forward: [2, 29, 36], backward: [2, 28, 36] });
});

test('set changes the store', async (t) => {
  const session = await debug(t, sum3, { startAt: 'end' });
  assert.equal(await session.type('set total = total + n'), 'total = 9');
  assert.deepEqual((await session.ask('janus/configuration')).store, { i: 3, n: 6, total: 9 });
});

test('help lists every command', async (t) => {
  const session = await debug(t, sum3);
  assert.deepEqual((await session.type('help')).match(/^\S+/gm), [
    'back-in', 'back-out', 'goto', 'last-change', 'story', 'cancel-story', 'watch', 'unwatch', 'break', 'unbreak',
    'mark', 'return', 'marks', 'set', 'help',
  ]);
});

test('a variable named like a command wins where the line is an expression', async (t) => {
  const session = await debug(t, program`
    mark += 7`, { startAt: 'end' });
  assert.equal(await session.type('mark'), '7');
  assert.match(await session.type('mark here'), /Marked step 1/);
});

test('a watch or a hover never runs a command', async (t) => {
  const session = await debug(t, sum3);
  for (const context of ['watch', 'hover']) {
    assert.match(await session.refusal('evaluate', { expression: 'help', context }), /`help` is not declared/);
  }
});

test('a wrong command says what is wrong, and moves nothing', async (t) => {
  const session = await debug(t, sum3, { startAt: 'end' });
  for (const [expression, why] of [
    ['goto', /say where to/],
    ['return', /no mark yet/],
    ['i += 1', /set x = 5/],
    ['goto nowhere', /`nowhere` is neither a step number nor a mark/],
    ['watch 3', /not a variable or a cell/],
    ['watch i if nobody', /in the condition/],
    ['break nobody', /no procedure `nobody`/],
    ['set i', /set x = 5/],
    ['last-change', /names no variable/],
  ]) {
    assert.match(await session.refusal('evaluate', { expression, context: 'repl' }), why);
  }
  assert.equal((await session.ask('janus/configuration')).step, 22);
});
