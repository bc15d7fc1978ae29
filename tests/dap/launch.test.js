// Launch arguments, the order of the opening requests, output and restart.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { test } from 'node:test';
import { program, saved, squares, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, bothWays, connect, debug, load, thread } from './support/session.js';

test('the capabilities come first, and then `initialized`', async (t) => {
  const { capabilities, messages } = await connect(t);
  assert.deepEqual(messages.map(({ command, event }) => command ?? event), ['initialize', 'initialized']);
  for (const feature of [
    'BreakpointLocationsRequest', 'CancelRequest', 'ClipboardContext', 'CompletionsRequest',
    'ConditionalBreakpoints', 'ConfigurationDoneRequest', 'DataBreakpoints', 'EvaluateForHovers',
    'ExceptionInfoRequest', 'FunctionBreakpoints', 'HitConditionalBreakpoints', 'LogPoints', 'RestartFrame',
    'RestartRequest', 'SetExpression', 'SetVariable', 'StepBack', 'SteppingGranularity', 'TerminateRequest',
    'ValueFormattingOptions',
  ]) {
    assert.equal(capabilities[`supports${feature}`], true, feature);
  }
});

test('launch is answered at once, and the run starts at configurationDone', async (t) => {
  const session = await load(t, sum3);
  assert.match(await session.refusal('continue', thread), /configurationDone/);
  await session.breakAt({ on: 'total += i' });
  await session.ask('setExceptionBreakpoints', { filters: [] });
  assert.deepEqual(session.events('stopped'), []);
  assertHas(await session.begin(), { reason: 'breakpoint', step: 17 });
});

test('a client may configure first and launch last', async (t) => {
  const session = await connect(t);
  session.program = sum3;
  const [{ id, verified, reason }] = await session.breakAt({ line: 6 });
  assert.deepEqual([verified, reason], [false, 'pending']);
  await session.ask('configurationDone');
  assertHas(await session.haltAfter('launch', { program: sum3 }), { step: 2, hitBreakpointIds: [id] });
  assertHas((await session.event('breakpoint')).breakpoint, { id, verified: true, line: 8 });
});

test('without stopOnEntry, the first stop is at the end', async (t) => {
  const session = await load(t, sum3);
  assertHas(await session.begin(), { reason: 'end', step: 22, store: { i: 3, n: 6, total: 3 } });
  assert.match(session.printed('console'), /The end, at step 22/);
});

testInEachDialect('`startAt: "end"` runs past breakpoints, and counts their hits', async (t, path) => {
  const session = await load(t, path, { startAt: 'end', stopOnEntry: true });
  await session.breakAt({ on: 'sum += a[i]', hitCondition: '2' });
  assertHas(await session.begin(), { reason: 'end', step: 68 });
  assertHas(await session.move('reverseContinue'), { reason: 'breakpoint', step: 18 });
});

testInEachDialect('`entry` starts at another procedure, with the given store', async (t, path) => {
  const store = { i: 1, 'a[1]': 1 };
  const session = await debug(t, path, { entry: 'square', store });
  assertHas(session.firstStop, { procedure: 'square', store });
  assertHas(await session.move('continue'), { reason: 'end', store: { i: 1, 'a[1]': 5, sum: 5 } });
});

test('`store` replaces all initial values, and may be a file', async (t) => {
  const path = program`
    procedure main()
        int x = 1
        int y = 2
        stack s`;
  const store = { y: -3, s: [5, 4] };
  assert.deepEqual((await debug(t, path, { store })).firstStop.store, store);
  assert.deepEqual((await debug(t, path, { store: saved(JSON.stringify(store), 'in.json') })).firstStop.store, store);
});

test('`values` gives whole variables after `store`, and sizes an array parameter', async (t) => {
  const path = program`
    procedure gather(int a[], int n, int kept, stack s)
        n += size(a) + a[0] + top(s)`;
  const launch = { entry: 'gather', store: { n: 9, kept: 7 }, values: { a: '{3, 0, 0}', n: 1, s: '<5, 4]' } };
  const session = await debug(t, path, launch);
  assert.deepEqual((await session.move('continue')).store, { 'a[0]': 3, kept: 7, n: 12, s: [5, 4] });
  const back = await debug(t, path, { ...launch, backward: true });
  assert.equal((await back.move('reverseContinue')).store.n, -10);
  const wrong = await connect(t);
  assert.match(await wrong.failedLaunch({ program: sum3, values: { n: 'six' } }), /`n`.*`six` is not an integer/);
});

test('`input` may be text', async (t) => {
  const session = await debug(t, saved('x y procedure main read x read y'), { input: '4,\n-5', startAt: 'end' });
  assert.deepEqual(session.firstStop.store, { x: 4, y: -5 });
});

test('errors in the program fail the launch with one line, and are all listed in the console', async (t) => {
  const session = await connect(t);
  const message = await session.failedLaunch({ program: saved('x += x\n'.repeat(14)) });
  assert.match(message, /^The program has errors\. program\.ja:1:6: .* \(and 13 more\)$/);
  await session.ask('threads');
  assert.equal(session.printed('stderr').match(/program\.ja:\d+:6/g).length, 14);
});

test('a number of any length in `store` stays exact', async (t) => {
  const session = await connect(t);
  const digits = `${7n ** 90n}`;
  const launch = `{"program": ${JSON.stringify(sum3)}, "store": {"total": ${digits}}}`;
  assert.ok((await session.exchangeText('launch', launch)).success);
  await session.begin();
  assert.equal(await session.value('total - 3'), digits);
});

test('`input` is a tape, which going back restores', async (t) => {
  const session = await debug(t, program`
    x y
    procedure main
        read x
        read y
        read y`, { input: [4, -5] });
  const tape = async () => JSON.parse((await session.values(['Machine'])).input);
  assertHas(await session.move('continue'), { reason: 'exception', step: 2, store: { x: 4, y: -5 } });
  assertHas(await session.ask('exceptionInfo', thread), { exceptionId: 'end-of-input' });
  assert.deepEqual(await tape(), { cells: [0, 0], head: 2 });
  assertHas(await session.move('reverseContinue'), { store: {} });
  assert.deepEqual(await tape(), { cells: [4, -5], head: 0 });
});

test('`ints` and `dialect` override what the text suggests', async (t) => {
  const path = program`
    x
    procedure main
        x += 2147483647
        x += 2`;
  const [wrapped, exact] = [-2147483647, 2147483649];
  for (const [ints, x] of [[undefined, wrapped], ['unbounded', exact], [64, exact], ['32', wrapped]]) {
    assert.deepEqual((await debug(t, path, { ints, startAt: 'end' })).firstStop.store, { x }, `${ints}`);
  }
  const session = await connect(t);
  assert.match(await session.failedLaunch({ program: path, dialect: 'extended' }), /has errors/);
  await session.ask('launch', { program: path, dialect: 'classic' });
});

test('a relative `program` is found from `cwd`, and reported as absolute', async (t) => {
  const session = await debug(t, basename(sum3), { cwd: dirname(sum3) });
  assert.equal((await session.frames())[0].source.path, sum3);
});

for (const [dialect, text] of Object.entries({
  classic: 'x procedure tell write x procedure main x += 1 call tell x += 1 uncall tell',
  extended: 'procedure tell(int x) printf("%d", x) procedure main() int x = 1 call tell(x) x += 1 uncall tell(x)',
})) {
  test(`output comes going forward, before the stop, and not going back (${dialect})`, async (t) => {
    const session = await debug(t, saved(text));
    await session.ask('janus/timeline');
    await session.move('continue');
    assert.equal(session.printed('stdout'), '1\n2\n');
    await session.move('stepBack');
    await session.move('reverseContinue');
    assert.equal(session.printed('stdout'), '1\n2\n');
  });
}

test('`noDebug` just runs', async (t) => {
  const session = await load(t, program`
    procedure main()
        int x
        x += 2
        print("héllo ✓")`, { noDebug: true, stopOnEntry: true });
  await session.breakAt({ line: 3 });
  assert.equal((await session.begin()).reason, 'terminated');
  assert.deepEqual([session.printed('stdout'), session.printed('console')], ['héllo ✓\n', 'Final store:\nx = 2\n']);
  assert.deepEqual(session.events('exited'), [{ exitCode: 0 }]);
});

test('`noDebug` runs backward too', async (t) => {
  const session = await load(t, squares.core, { noDebug: true, backward: true, store: { n: 3, result: 15 } });
  assert.equal((await session.begin()).reason, 'terminated');
  assert.match(session.printed('console'), /^Initial store:\n[^]*^n = 0\nresult = 1$/m);
});

test('under `noDebug`, a fault ends the run with status 1', async (t) => {
  const session = await load(t, saved('x += 1 / y'), { noDebug: true });
  assert.equal((await session.begin()).reason, 'terminated');
  assert.match(session.printed('stderr'), /Line 1: division by zero/);
  assert.deepEqual(session.events('exited'), [{ exitCode: 1 }]);
});

test('restart reads the edited file, and places the breakpoints anew', async (t) => {
  const session = await debug(t, saved('x += 1\ny += 1\n'));
  const [{ id }] = await session.breakAt({ line: 2 });
  await session.move('continue');
  writeFileSync(session.program, 'x += 5\n\ny += x\n');
  assertHas(await session.haltAfter('restart'), { reason: 'entry', step: 0, store: {} });
  assertHas((await session.event('breakpoint')).breakpoint, { id, verified: true, line: 3 });
  assertHas(await session.move('continue'), { reason: 'breakpoint', line: 3, store: { x: 5 } });
});

test('restart takes new arguments, and works after the session has finished', async (t) => {
  const session = await debug(t, sum3, { startAt: 'end' });
  assert.equal((await session.move('continue')).reason, 'terminated');
  const launch = { program: sum3, stopOnEntry: true, store: { n: 1 } };
  assertHas(await session.haltAfter('restart', { arguments: launch }), { reason: 'entry', store: { n: 1 } });
});

test('a restart that fails leaves the old run, with its source and breakpoints', async (t) => {
  const text = 'x += 1\ny += 1\n';
  const session = await debug(t, saved(text));
  await session.breakAt({ line: 2 });
  writeFileSync(session.program, 'x += x\n');
  assert.match(await session.refusal('restart'), /has errors/);
  assert.deepEqual(await session.ask('source', { sourceReference: 0 }), { content: text });
  assert.deepEqual(await session.roundTrip(), bothWays([1]));
});
