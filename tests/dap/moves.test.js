// Each move, on the paper's Sum3: step 1 is before its call, 2 to 21 are inside, and 22 is the end.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { trace } from './support/binary.js';
import { aliases, program, squares, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, debug } from './support/session.js';

const byRule = { granularity: 'instruction' };

for (const [command, args, from, to, reason] of [
  ['stepIn', {}, 0, 1, 'step'],
  ['stepIn', {}, 1, 2, 'step'],
  ['stepIn', {}, 21, 22, 'end'],
  ['next', {}, 0, 1, 'step'],
  ['next', {}, 1, 22, 'end'],
  ['next', {}, 4, 5, 'step'],
  ['next', byRule, 1, 2, 'step'],
  ['stepOut', {}, 5, 22, 'end'],
  ['stepOut', {}, 0, 22, 'end'],
  ['stepOut', byRule, 5, 6, 'step'],
  ['stepBack', {}, 22, 1, 'step'],
  ['stepBack', {}, 5, 4, 'step'],
  ['stepBack', {}, 2, 1, 'step'],
  ['stepBack', {}, 1, 0, 'entry'],
  ['stepBack', {}, 0, 0, 'entry'],
  ['stepBack', byRule, 22, 21, 'step'],
  ['continue', {}, 5, 22, 'end'],
  ['reverseContinue', {}, 22, 0, 'entry'],
  ['reverseContinue', {}, 0, 0, 'entry'],
  ['janus/stepBackIn', {}, 22, 21, 'step'],
  ['janus/stepBackIn', {}, 0, 0, 'entry'],
  ['janus/stepBackOut', {}, 17, 1, 'step'],
  ['janus/stepBackOut', {}, 22, 0, 'entry'],
  ['janus/stepBackOut', byRule, 17, 16, 'step'],
  ['janus/goto', { step: 17 }, 3, 17, 'goto'],
  ['janus/goto', { step: 3 }, 17, 3, 'goto'],
  ['janus/goto', { step: 7 }, 7, 7, 'goto'],
  ['janus/goto', { step: 22 }, 22, 22, 'end'],
  ['janus/goto', { step: 99 }, 7, 22, 'end'],
  ['janus/goto', { step: -99 }, 7, 0, 'entry'],
  ['restartFrame', { frameId: 2 }, 17, 2, 'restart'],
  ['restartFrame', { frameId: 2 }, 2, 2, 'restart'],
  ['restartFrame', { frameId: 1 }, 17, 0, 'restart'],
]) {
  test(`${command} ${JSON.stringify(args)} from step ${from} stops at ${to} with ${reason}`, async (t) => {
    const session = await debug(t, sum3);
    await session.goto(from);
    assertHas(await session.move(command, args), { step: to, reason, threadId: 1, allThreadsStopped: true });
  });
}

test('rule by rule, the configurations are those of the round trip that `janus trace` prints', async (t) => {
  const session = await debug(t, sum3);
  const seen = [await session.ask('janus/configuration')];
  for (const command of [...Array(22).fill('stepIn'), ...Array(22).fill('janus/stepBackIn')]) {
    const stop = await session.move(command);
    seen.push(await session.ask('janus/configuration'));
    assertHas(stop, seen.at(-1), 'the event and the request differ');
  }
  assert.deepEqual(seen, trace(sum3, '--round-trip'));
  assert.deepEqual(seen[5], {
    step: 5, direction: 'forward', rule: 'IfFalse1', last: 8, next: 10,
    stack: ['if_false(8,11)', 'loop1(7,13)', 'call(3)'], store: { i: 1, n: 3 },
  });
});

for (const command of ['continue', 'next', 'stepIn', 'stepOut']) {
  test(`${command} from the end finishes the session, and prints the store`, async (t) => {
    const session = await debug(t, sum3, { startAt: 'end' });
    assert.equal((await session.move(command)).reason, 'terminated');
    assert.deepEqual(session.events('exited'), [{ exitCode: 0 }]);
    assert.match(session.printed('console'), /i = 3\nn = 6\ntotal = 3\n$/);
  });
}

test('after turning round, the end is a stop again', async (t) => {
  const session = await debug(t, sum3, { startAt: 'end' });
  await session.move('stepBack');
  assertHas(await session.move('continue'), { reason: 'end', step: 22 });
});

test('a program without statements has a start and an end', async (t) => {
  const session = await debug(t, program`
    procedure main()
        int x`);
  assertHas(session.firstStop, { reason: 'entry', step: 0 });
  assertHas(await session.move('continue'), { reason: 'end', step: 0 });
  assertHas(await session.move('stepBack'), { reason: 'entry', step: 0 });
});

testInEachDialect('the moves treat an uncall as a call', async (t, path) => {
  const session = await debug(t, path);
  await session.goto(39);
  assertHas(await session.move('next'), { step: 46, procedure: 'fill', inverse: true });
  assertHas(await session.move('stepBack'), { step: 39, procedure: 'fill' });
  assertHas(await session.move('stepIn'), { step: 40, procedure: 'square', rule: 'UnCall' });
  assertHas(await session.move('stepOut'), { step: 46, rule: 'Return2' });
  assertHas(await session.move('janus/stepBackIn'), { step: 45, procedure: 'square' });
  assertHas(await session.move('restartFrame', { frameId: 3 }), { step: 40, procedure: 'square' });
  assertHas(await session.move('janus/stepBackOut'), { step: 39, procedure: 'fill' });
  assertHas(await session.move('restartFrame', { frameId: 2 }), { step: 36, procedure: 'fill' });
});

test('a step over a recursive call ends in the frame where it began', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(30);
  assertHas(await session.move('next'), { step: 43 });
  assertHas(await session.move('stepBack'), { step: 30 });
});

test('a breakpoint inside a call cuts short a step over it or out of it', async (t) => {
  const session = await debug(t, sum3);
  await session.breakAt({ on: 'total += i' });
  for (const [from, command] of [[1, 'next'], [3, 'stepOut'], [22, 'stepBack'], [20, 'janus/stepBackOut']]) {
    await session.goto(from);
    assertHas(await session.move(command), { reason: 'breakpoint', step: 17 }, command);
  }
});

test('goto and restartFrame ignore breakpoints', async (t) => {
  const session = await debug(t, sum3);
  await session.breakAt({ on: 'total += i' });
  await session.watch({ name: 'i' });
  assertHas(await session.goto(20), { reason: 'goto', step: 20 });
  assertHas(await session.move('restartFrame', { frameId: 2 }), { reason: 'restart', step: 2 });
});

test('the timeline gives both ends of the run, and disturbs nothing', async (t) => {
  const session = await debug(t, squares.core);
  await session.breakAt({ on: 'sum += a[i]', hitCondition: '2' });
  await session.goto(12);
  const before = await session.ask('janus/configuration');
  assert.deepEqual(await session.ask('janus/timeline'), {
    step: 12, first: 0, firstIsFinal: true, last: 68, lastIsFinal: true,
  });
  assert.deepEqual(await session.ask('janus/configuration'), before);
  assertHas(await session.move('continue'), { reason: 'breakpoint', step: 18 });
});
