// The story of a value, on short runs against the trace, and on long and endless ones.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { trace } from './support/binary.js';
import { aliases, lineOf, program, saved, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, debug } from './support/session.js';

const storyOf = (session, expression, args) => session.ask('janus/story', { expression, ...args });
const numbers = ({ points }) => points.map(({ step, number }) => [step, number]);

/** The start and the changes of a location, from the configurations of a whole run. */
function changesIn(configurations, location) {
  const all = configurations.map(({ step, store }) => [step, store[location] ?? 0]);
  return all.filter(([step, value]) => step === 0 || value !== all[step - 1][1]);
}

testInEachDialect('the story is the same from every step, and the session stays put', async (t, path) => {
  const [session, configurations] = [await debug(t, path), trace(path)];
  for (const step of [0, 17, 18, 40, 68]) {
    await session.goto(step);
    const [{ id: frameId }] = (await session.frames()).slice(-1);
    for (const place of ['sum', 'a[1]', 'result']) {
      const story = await storyOf(session, place, { frameId });
      assertHas(story, { name: place, first: 0, last: 68, isComplete: true, isSampled: false, isCancelled: false });
      assert.deepEqual(numbers(story), changesIn(configurations, place));
      for (const point of story.points.slice(1)) assert.equal(point.label, configurations[point.step].last);
    }
    assert.equal((await session.ask('janus/configuration')).step, step);
  }
});

test('a point has the statement as it runs, and the first has none', async (t) => {
  const session = await debug(t, saved('x\nprocedure p\n x += 2\nprocedure main\n uncall p'));
  const { points } = await storyOf(session, 'x');
  assert.deepEqual(points[0], { step: 0, value: '0', number: 0 });
  assertHas(points[1], { step: 2, value: '-2', number: -2, text: 'x -= 2', line: 3 });
});

test('the stories of a parameter, a local and a stack', async (t) => {
  const session = await debug(t, aliases);
  await session.breakAt({ on: 'push(item, heap)' });
  await session.move('continue');
  const variablesReference = await session.reference(['Locals']);
  const values = async (name) => {
    return (await session.ask('janus/story', { variablesReference, name })).points.map(({ value }) => value);
  };
  assert.deepEqual(await values('depth'), ['2', '1', '0', '1', '2', '1', '0', '1', '2']);
  assert.deepEqual(await values('heap'), ['nil', '<20]', '<10, 20]', '<20]', 'nil']);
  assert.deepEqual((await values('item')).slice(0, 4), ['not alive', '20', '0', 'not alive']);
  const { points } = await session.ask('janus/story', { variablesReference, name: 'item' });
  assertHas(points[3], { number: null, line: lineOf(aliases, 'delocal int item') });
});

test('the breakpoints are marked where they stop, with their conditions and counts', async (t) => {
  const session = await debug(t, sum3);
  await session.breakAt({ on: '% 3', hitCondition: '>= 2' }, { on: 'total += i' }, { line: 1, logMessage: 'hi' });
  const stops = (await session.stopsForward()).map(({ step }) => step);
  assert.equal(stops.length, 3);
  for (const step of [0, stops[1], 22]) {
    await session.goto(step);
    assertHas(await storyOf(session, 'n'), { breakpoints: stops, hasAllBreakpoints: true });
  }
});

test('a story ends at a fault, and has negative steps in a backward launch', async (t) => {
  const stuck = await debug(t, saved('x += 1\nx += 1 / y\nx += 1'));
  assertHas(await storyOf(stuck, 'x'), { last: 1, isComplete: true });
  const back = await debug(t, saved('x += 1\nx += 2'), { backward: true, values: { x: '10' } });
  assert.deepEqual(numbers(await storyOf(back, 'x')), [[-2, 7], [-1, 8], [0, 10]]);
});

const busyThenRare = program`
  procedure main()
      int i
      int x
      from i = 0 loop
          if i < 10000 || i % 100000 = 0 then
              x += 1
          fi i < 10000 || i % 100000 = 0
          i += 1
      until i = 2000000`;

for (const from of [0, 5_000_000, 100_000_000]) {
  test(`a long run is sampled from end to end, and keeps its rare changes (from step ${from})`, async (t) => {
    const session = await debug(t, busyThenRare);
    await session.goto(from);
    await session.breakAt({ on: 'i += 1' });
    const counter = await storyOf(session, 'i');
    assertHas(counter, { first: 0, isComplete: true, isSampled: true, hasAllBreakpoints: false });
    assert.ok(counter.points.length <= 2001 && counter.breakpoints.length < 1100);
    assert.equal(counter.points.at(-1).number, 2_000_000);
    const gaps = counter.points.slice(1).map(({ step }, index) => step - counter.points[index].step);
    assert.ok(Math.min(...gaps) > 0 && Math.max(...gaps) < counter.last / 200);
    const rare = (await storyOf(session, 'x')).points.filter(({ number }) => number >= 10000);
    assert.deepEqual(rare.map(({ number }) => number), Array.from({ length: 20 }, (_, index) => 10000 + index));
    for (const { step, number } of [rare[0], rare[7]]) {
      assertHas(await session.goto(step), { lastText: 'x += 1' });
      assert.equal(await session.value('x'), `${number}`);
    }
  });
}

const endless = saved('from i = 0 loop i += 1 until 0');

for (const [way, cancel] of Object.entries({
  'janus/cancelStory': (session) => session.ask('janus/cancelStory'),
  'its progress': (session) => session.ask('cancel', { progressId: session.events('progressStart')[0].progressId }),
  'its request': (session, requestId) => session.ask('cancel', { requestId }),
  'a change to the store': (session) => session.ask('setExpression', { expression: 'i', value: '5' }),
  'a restart': (session) => session.haltAfter('restart'),
})) {
  test(`an endless story shows progress, lets the session move, and is cancelled by ${way}`, async (t) => {
    const session = await debug(t, endless, {}, { supportsProgressReporting: true });
    const [requestId, pending] = [session.sequence, storyOf(session, 'i')];
    const { step } = await session.event('janus/storyProgress');
    assertHas(await session.move('next'), { step: 1 });
    await cancel(session, requestId);
    const story = await pending;
    assertHas(story, { first: 0, isComplete: false, isCancelled: true });
    assert.ok(story.last >= step && story.points.at(-1).step <= story.last);
    assert.equal(session.events('progressEnd').length, 1);
  });
}

test('the console tells a story at once, or later if the run is long', async (t) => {
  const short = await debug(t, sum3);
  const told = 'From step 0 to step 22, `total` changes once.\nstep 0: 0\nstep 18: 3, by `total += i` on line ';
  assert.equal(await short.type('story total'), told + lineOf(sum3, 'total += i'));
  const long = await debug(t, endless);
  assert.match(await long.type('story i'), /cancel-story/);
  await long.type('cancel-story');
  await long.ask('threads');
  assert.match(long.printed('console'), /`i` changes [^]*The run goes on/);
});

test('a story needs a place', async (t) => {
  const session = await debug(t, sum3);
  assert.match(await session.refusal('janus/story', {}), /give an `expression`/);
  assert.match(await session.refusal('janus/story', { expression: 'i + 1' }), /is a value/);
});
