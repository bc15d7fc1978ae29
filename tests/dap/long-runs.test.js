// What a client can do while the program runs, and how a session ends.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { program, sum3 } from './support/programs.js';
import { assertHas, connect, debug, load, thread } from './support/session.js';

const endless = program`
  from i = 0 loop
      i += 1
  until 0`;

const endlessBackward = program`
  from 0 loop
      i += 1
  until i = 0`;

/** An endless run that is under way. */
async function running(t, command = 'continue', client = {}) {
  const backward = command === 'reverseContinue';
  const session = await debug(t, backward ? endlessBackward : endless, { backward }, client);
  await session.ask(command, thread);
  await session.event('continued');
  return session;
}

for (const [command, sign] of [['continue', 1], ['stepOut', 1], ['reverseContinue', -1]]) {
  test(`pause interrupts an endless ${command}, and the run can be undone`, async (t) => {
    const session = await running(t, command);
    const { reason, step } = await session.move('pause');
    assert.deepEqual([reason, Math.sign(step)], ['pause', sign]);
    assertHas(await session.goto(0), { step: 0, store: {} });
  });
}

test('pause at a stop is accepted, and stops nothing', async (t) => {
  const session = await debug(t, sum3);
  await session.ask('pause', thread);
  assertHas(await session.move('next'), { reason: 'step', step: 1 });
});

test('pause interrupts a run to `startAt: "end"`', async (t) => {
  const session = await load(t, endless, { startAt: 'end' });
  await session.ask('configurationDone');
  assert.equal((await session.move('pause')).reason, 'pause');
});

test('a move during a run pauses it first', async (t) => {
  const session = await running(t);
  const paused = await session.move('janus/stepBackIn');
  assert.equal(paused.reason, 'pause');
  assertHas(await session.halt(), { reason: 'step', step: paused.step - 1 });
});

for (const command of ['continue', 'reverseContinue']) {
  test(`breakpoints can be set during ${command}`, async (t) => {
    const session = await running(t, command);
    const [line] = await session.breakAt({ line: 2 });
    assertHas(await session.halt(), { reason: 'breakpoint', line: 2, hitBreakpointIds: [line.id] });
    await session.breakAt();
    await session.ask(command, thread);
    const [data] = await session.watch({ name: 'i' });
    assertHas(await session.halt(), { reason: 'data breakpoint', hitBreakpointIds: [data.id] });
  });
}

test('during a run the store can be read, but not set', async (t) => {
  const session = await running(t);
  assert.ok(Number(await session.value('i')) > 0);
  assert.match(await session.refusal('setExpression', { expression: 'i', value: '1' }), /pause the run first/);
});

test('a long run reports its progress, and cancelling that pauses it', async (t) => {
  const session = await running(t, 'continue', { supportsProgressReporting: true });
  const { progressId, cancellable } = await session.event('progressStart');
  assert.ok(cancellable);
  assert.match((await session.event('progressUpdate')).message, /^step \d+$/);
  assert.equal((await session.haltAfter('cancel', { progressId })).reason, 'pause');
  assert.deepEqual(session.events('progressEnd'), [{ progressId }]);
});

test('no `continued` follows a stop, since a client would believe it', async (t) => {
  const session = await running(t);
  await session.move('pause');
  await session.ask('threads');
  const states = session.messages.map(({ event }) => event).filter((event) => /^(stopped|continued)$/.test(event));
  assert.deepEqual(states, ['stopped', 'continued', 'stopped']);
});

test('the timeline of an endless run begins at the start, and has no final end', async (t) => {
  const session = await running(t);
  await session.ask('janus/timeline');
  const { step } = await session.move('pause');
  const timeline = await session.ask('janus/timeline');
  assertHas(timeline, { step, first: 0, firstIsFinal: true, lastIsFinal: false });
  assert.ok(timeline.last > step);
});

test('restart ends a run and begins anew', async (t) => {
  const session = await running(t);
  assertHas(await session.haltAfter('restart'), { reason: 'entry', step: 0 });
});

test('terminate ends a run', async (t) => {
  const session = await running(t);
  assert.equal((await session.haltAfter('terminate')).reason, 'terminated');
  assert.equal(await session.value('i'), await session.value('i'), 'it still runs');
});

for (const [state, open] of Object.entries({
  'before a launch': connect,
  'at a stop': (t) => debug(t, sum3),
  'during a run': running,
})) {
  test(`the adapter exits on disconnect ${state}, though its input stays open`, async (t) => {
    const session = await open(t);
    await session.ask('disconnect');
    assert.deepEqual(await session.ended(), { code: 0, signal: null });
  });

  test(`the adapter exits when its input ends within a message ${state}`, async (t) => {
    const session = await open(t);
    session.process.stdin.end('Content-Length: 99\r\n\r\n{"seq":');
    assert.deepEqual(await session.ended(), { code: 0, signal: null });
  });
}

test('the adapter exits quietly when nobody reads its output', async (t) => {
  const session = await running(t);
  session.process.stdout.destroy();
  session.doSend('threads', {}, () => {});
  assert.deepEqual(await session.ended(), { code: 0, signal: null });
});
