// Breakpoints on lines and procedures. In `squares`, steps 36 to 67 are inside the uncall.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lineOf, program, squares, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, bothWays, debug, load } from './support/session.js';

const addition = 'sum += a[i]';
const additions = [9, 18, 28, 40, 50, 59];

testInEachDialect('a line breakpoint stops before its statement and before its inverse', async (t, path) => {
  const session = await debug(t, path);
  const [{ id, verified }] = await session.breakAt({ on: addition });
  assert.ok(verified);
  const line = lineOf(path, addition);
  const expected = additions.map((step) => ['breakpoint', [id], line, step]);
  const summary = (stop) => [stop.reason, stop.hitBreakpointIds, stop.line, stop.step];
  assert.deepEqual((await session.stopsForward()).map(summary), expected);
  assert.deepEqual((await session.stopsBackward()).map(summary), expected);
});

testInEachDialect('a condition selects the same stops both ways', async (t, path) => {
  const session = await debug(t, path);
  await session.breakAt({ on: addition, condition: 'a[i] = 4 && evens > 0' });
  assert.deepEqual(await session.roundTrip(), bothWays([18, 50]));
});

testInEachDialect('a hit count counts down again going back', async (t, path) => {
  const session = await debug(t, path);
  for (const [hitCondition, steps] of [
    ['4', [40]],
    ['== 1', [9]],
    ['!= 2', [9, 28, 40, 50, 59]],
    ['< 3', [9, 18]],
    ['<= 1', [9]],
    ['> 4', [50, 59]],
    ['>= 6', [59]],
    ['% 3', [28, 59]],
  ]) {
    await session.breakAt({ on: addition, hitCondition });
    assert.deepEqual(await session.roundTrip(), bothWays(steps), hitCondition);
  }
});

test('only hits at which the condition holds are counted', async (t) => {
  const session = await debug(t, squares.core);
  await session.breakAt({ on: addition, condition: 'i != 1', hitCondition: '3' });
  assert.deepEqual(await session.roundTrip(), bothWays([40]));
});

test('hits before the step at which a breakpoint was set are numbered backwards', async (t) => {
  const session = await debug(t, squares.core);
  await session.goto(34);
  await session.breakAt({ on: addition, hitCondition: '3' });
  await session.goto(0);
  assert.deepEqual(await session.roundTrip(), bothWays([9, 59]));
});

test('a breakpoint keeps its id and its count when the list is sent again', async (t) => {
  const session = await debug(t, squares.core);
  const third = { on: addition, hitCondition: '3' };
  const [{ id }] = await session.breakAt(third);
  await session.goto(20);
  await session.breakAt({ on: 'n += 3' }, third);
  assertHas(await session.move('continue'), { step: 28, hitBreakpointIds: [id] });
});

testInEachDialect('a log point prints in both directions, and does not stop', async (t, path) => {
  const session = await debug(t, path);
  await session.breakAt({ on: addition, condition: 'i > 0', logMessage: 'seen {a[i]} at {i + 1}' });
  assert.deepEqual(await session.roundTrip(), bothWays([]));
  const run = ['seen 4 at 2', 'seen 9 at 3', 'seen 9 at 3', 'seen 4 at 2'];
  assert.deepEqual(session.printed('console').match(/^seen.*/gm), [...run, ...run]);
});

test('a log point on either end of a local shows it only where it is alive', async (t) => {
  const session = await debug(t, program`
    procedure add(int x)
        local int pair[2] = {7, 8}
        x += pair[1]
        delocal int pair[2] = {7, 8}
    procedure main()
        int x
        call add(x)
        uncall add(x)`);
  await session.breakAt({ line: 2, logMessage: 'line 2: {pair}' }, { line: 4, logMessage: 'line 4: {pair}' });
  assert.equal((await session.move('continue')).reason, 'end');
  const absent = '<`pair` is not declared here>';
  assert.deepEqual(session.printed('console').match(/^line.*/gm), [
    `line 2: ${absent}`, 'line 4: {7, 8}', `line 4: ${absent}`, 'line 2: {7, 8}',
  ]);
});

testInEachDialect('a procedure breakpoint stops at its start, called or uncalled', async (t, path) => {
  const session = await debug(t, path);
  for (const [breakpoint, steps] of [
    [{ name: 'square' }, [5, 15, 24, 40, 50, 59]],
    [{ name: 'call square' }, [5, 15, 24]],
    [{ name: 'uncall square' }, [40, 50, 59]],
    [{ name: 'fill⁻¹' }, [36]],
    [{ name: 'square', condition: 'i = 1' }, [15, 50]],
    [{ name: 'square', hitCondition: '% 2' }, [15, 40, 59]],
  ]) {
    await session.breakIn(breakpoint);
    assert.deepEqual(await session.roundTrip(), bothWays(steps), JSON.stringify(breakpoint));
  }
  const [{ id, line }] = await session.breakIn({ name: 'fill' });
  assert.equal(line, lineOf(path, 'procedure fill'));
  assertHas(await session.move('continue'), { reason: 'function breakpoint', hitBreakpointIds: [id] });
});

test('each block of a line can have its own breakpoint', async (t) => {
  const session = await debug(t, program`
    call choose
    uncall choose
    procedure choose
        if x = 0 then y += 1 else y += 2 fi y = 1`);
  const { breakpoints } = await session.ask('breakpointLocations', { source: { path: session.program }, line: 4 });
  const columns = [[8, 13], [19, 25], [31, 37], [41, 46]];
  assert.deepEqual(breakpoints, columns.map(([column, endColumn]) => ({ line: 4, column, endLine: 4, endColumn })));
  for (const [column, steps] of [[8, [1, 8]], [19, [2, 7]], [31, []], [41, [3, 6]]]) {
    assertHas((await session.breakAt({ line: 4, column }))[0], { verified: true, column });
    assert.deepEqual(await session.roundTrip(), bothWays(steps), `column ${column}`);
  }
});

test("a breakpoint on an iterate's head stops once, and one on its `end` once a round", async (t) => {
  const session = await debug(t, program`
    procedure count(int x)
        iterate int k = 1 to 2
            x += k
        end
    procedure main()
        int x
        call count(x)
        uncall count(x)`);
  await session.breakAt({ line: 2 }, { line: 4 });
  const forward = await session.stopsForward();
  assert.deepEqual(forward.map(({ line }) => line), [2, 4, 4, 4, 4, 2]);
  assert.deepEqual((await session.stopsBackward()).map(({ step }) => step), forward.map(({ step }) => step));
});

test('a breakpoint on a line without a statement moves to the next, and says so', async (t) => {
  const session = await debug(t, sum3);
  const [blank, comment, exact] = await session.breakAt({ line: 6 }, { line: 1 }, { line: 5 });
  assertHas(blank, { verified: true, line: 8 });
  assert.match(blank.message, /Moved to line 8/);
  assertHas(comment, { verified: true, line: 4 });
  assertHas(exact, { verified: true, line: 5, message: undefined });
  await session.goto(1);
  assertHas(await session.move('continue'), { line: 8, hitBreakpointIds: [blank.id] });
});

test('a breakpoint that cannot be set says why, and the others work', async (t) => {
  const session = await debug(t, sum3);
  const refused = [
    [{ line: 99 }, /no statement/],
    [{ line: 8, condition: 'i +' }, /in the condition: expected an expression/],
    [{ line: 9, condition: 'nobody' }, /`nobody` is not declared/],
    [{ line: 10, hitCondition: 'often' }, /not a hit count/],
    [{ line: 13, hitCondition: '% 0' }, /not a hit count/],
    [{ line: 14, logMessage: '{nobody}' }, /in the log message/],
  ];
  const answers = await session.breakAt(...refused.map(([breakpoint]) => breakpoint), { on: 'total += i' });
  refused.forEach(([, why], index) => {
    assert.equal(answers[index].verified, false);
    assert.match(answers[index].message, why);
  });
  assertHas((await session.breakIn({ name: 'nobody' }))[0], {
    verified: false, message: 'there is no procedure `nobody`',
  });
  assert.deepEqual(await session.roundTrip(), bothWays([17]));
});

test('a condition that faults stops the run, and says why', async (t) => {
  const session = await debug(t, squares.core);
  await session.breakAt({ on: addition, condition: '1 / (i - 1) = 7' });
  assert.deepEqual(await session.roundTrip(), bothWays([18, 50]));
  assert.match(session.printed('console'), /cannot be evaluated here: division by zero/);
});

test('breakpoints of another file neither stop nor replace any', async (t) => {
  const session = await debug(t, sum3);
  await session.breakAt({ on: 'total += i' });
  const other = { source: { path: squares.core }, breakpoints: [{ line: 8 }] };
  assert.equal((await session.ask('setBreakpoints', other)).breakpoints[0].verified, false);
  assert.deepEqual(await session.roundTrip(), bothWays([17]));
});

test('breakpoints in one place give one stop, and each kind is cleared by itself', async (t) => {
  const session = await debug(t, sum3);
  const [line] = await session.breakAt({ line: 8 });
  const [procedure] = await session.breakIn({ name: 'sumMul3' });
  const stops = await session.stopsForward();
  assert.deepEqual(stops.map((stop) => stop.hitBreakpointIds), [[line.id, procedure.id]]);
  await session.breakAt();
  assertHas(await session.move('reverseContinue'), { step: 2, hitBreakpointIds: [procedure.id] });
  await session.breakIn();
  await session.goto(0);
  assert.deepEqual(await session.roundTrip(), bothWays([]));
});

test('a breakpoint on the first statement stops at launch, and before `entry` going back', async (t) => {
  const session = await load(t, sum3);
  await session.breakAt({ on: 'n += 3' });
  assertHas(await session.begin(), { reason: 'breakpoint', step: 0 });
  assertHas(await session.move('continue'), { reason: 'end' });
  assertHas(await session.move('reverseContinue'), { reason: 'breakpoint', step: 0 });
  assertHas(await session.move('reverseContinue'), { reason: 'entry', step: 0 });
});
