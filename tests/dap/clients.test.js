// What the specification, and the clients nvim-dap, Helix, dape and VS Code, rely on.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { aliases, program, saved, sum3 } from './support/programs.js';
import { assertHas, connect, debug, named, thread } from './support/session.js';

const three = 'x += 1\ny += 1\nz += 1\n';

test('a breakpoint that is not verified keeps its line and column', async (t) => {
  const session = await connect(t);
  session.program = saved(three);
  assertHas((await session.breakAt({ line: 2, column: 3 }))[0], { reason: 'pending', line: 2, column: 3 });
  await session.ask('launch', { program: session.program });
  const placed = await session.breakAt({ line: 9 }, { line: 1 }, { line: 2, condition: 'nobody' }, { line: 3, hitCondition: '?' });
  assert.deepEqual(placed.map(({ verified, line }) => [verified, line]), [[false, 9], [true, 1], [false, 2], [false, 3]]);
  session.program = sum3;
  assertHas((await session.breakAt({ line: 4 }))[0], { verified: false, line: 4 });
});

test('a restart after an edit asks for the breakpoints, and runs when it has them', async (t) => {
  const session = await debug(t, saved(three), { stopOnEntry: false });
  await session.breakAt({ line: 2 });
  writeFileSync(session.program, `a += 1\nb += 1\n${three}`);
  const { seq } = await session.exchange('restart');
  const [, stop] = await Promise.all([session.breakAt({ line: 4 }), session.begin()]);
  assertHas(stop, { reason: 'breakpoint', line: 4, nextText: 'y += 1' });
  assert.deepEqual(session.states(seq), ['continued', 'initialized', 'stopped']);
  assert.deepEqual(session.events('breakpoint'), [], 'the client was told of an old line');
});

test('breakpoints from the first edited line on wait for a restart, whether or not the client says so', async (t) => {
  for (const sourceModified of [true, false]) {
    const session = await debug(t, saved(three));
    writeFileSync(session.program, 'x += 1\n\ny += 1\nz += 1\n');
    const [source, lines] = [{ path: session.program }, [1, 3]];
    const { breakpoints } = await session.ask('setBreakpoints', { source, lines, sourceModified });
    assert.deepEqual(breakpoints.map(({ verified, line }) => [verified, line]), [[true, 1], [false, 3]]);
    assert.match(breakpoints[1].message, /restart/);
    assert.deepEqual(await session.ask('breakpointLocations', { source, line: 3 }), { breakpoints: [] });
    assert.equal((await session.move('continue')).reason, 'end');
    assert.match(session.printed('console'), /The file has changed/);
    await session.ask('restart');
    await session.begin();
    assertHas(await session.move('continue'), { reason: 'breakpoint', nextText: 'y += 1' });
  }
});

test('breakpoints in a text that is modified and not saved are not verified', async (t) => {
  const session = await debug(t, saved(three));
  const wanted = { source: { path: session.program }, lines: [1], sourceModified: true };
  assert.equal((await session.ask('setBreakpoints', wanted)).breakpoints[0].verified, false);
});

test('`continued` comes before the stop where the request does not imply it, and only there', async (t) => {
  const session = await debug(t, sum3);
  const typed = (expression) => ['evaluate', { expression, context: 'repl' }];
  const states = async (command, args) => {
    await session.goto(18);
    const before = session.messages.length;
    await session.move(command, args);
    return session.states(before);
  };
  for (const request of [
    ['janus/stepBackIn'], ['janus/stepBackOut'], ['janus/stepBackOut', { granularity: 'instruction' }],
    ['janus/goto', { step: 18 }], ['janus/lastChange', { expression: 'i' }], ['restart'], ['restartFrame', { frameId: 2 }],
    typed('back-in'), typed('back-out'), typed('goto end'), typed('last-change i'),
  ]) {
    assert.deepEqual(await states(...request), ['continued', 'stopped'], JSON.stringify(request));
  }
  for (const command of ['next', 'stepIn', 'stepBack']) assert.deepEqual(await states(command), ['stopped'], command);
});

test('a stop is described with its step', async (t) => {
  const session = await debug(t, saved('x += 1\nx += 1\nx += 1 / y'), {}, { clientID: 'vscode' });
  assert.equal(session.firstStop.description, 'Step 0: at the start');
  assert.equal((await session.move('continue')).description, 'Stuck at step 2');
  assert.equal((await session.move('janus/stepBackIn')).description, 'Step 1');
});

test('no reference is given out twice, after a move or a restart', async (t) => {
  const session = await debug(t, aliases);
  const reference = async (expression) => (await session.ask('evaluate', { expression })).variablesReference;
  for (const command of ['next', 'restart']) {
    const variablesReference = await reference('left');
    await session.move(command);
    assert.notEqual(await reference('right'), variablesReference);
    assert.match(await session.refusal('variables', { variablesReference }), /only until the next move/);
  }
});

test('the `dataId` of a local is not given out again after a restart', async (t) => {
  const session = await debug(t, aliases);
  const idOfItem = async () => {
    await session.goto(33);
    return (await session.ask('dataBreakpointInfo', { name: 'item' })).dataId;
  };
  const old = await idOfItem();
  await session.move('restart');
  assert.notEqual(await idOfItem(), old);
});

test('a step by lines leaves the line, and the step back returns to where it began', async (t) => {
  const session = await debug(t, program`
    x += 1 y += 1 z += 1
    x += 1 call p y += 1
    from i = 0 loop i += 1 until i = 3
    x += 1
    procedure p
        z += 1 z += 1
        z += 1`);
  const walk = async (command, times) => {
    const stops = [];
    while (stops.length < times) stops.push(await session.move(command, { granularity: 'line' }));
    return stops.map(({ step, line }) => `${step}@${line}`).join(' ');
  };
  assert.equal(await walk('next', 3), '3@2 10@3 21@4');
  assert.equal(await walk('stepBack', 3), '10@3 3@2 0@1');
  assert.equal(await walk('stepIn', 5), '3@2 5@6 7@7 9@2 10@3');
  assert.equal(await walk('janus/stepBackIn', 5), '9@2 7@7 5@6 3@2 0@1');
  await session.goto(4);
  assert.equal(await walk('stepBack', 1), '0@1');
});

test('a session is terminated exactly once', async (t) => {
  const finished = await debug(t, sum3, { startAt: 'end' });
  await finished.move('continue');
  for (const command of ['terminate', 'continue', 'terminate', 'threads']) await finished.ask(command, thread);
  assert.deepEqual(finished.states().slice(-3), ['stopped', 'exited', 'terminated']);
  assert.equal(finished.printed('console').match(/Final store/g).length, 1);
  const failed = await connect(t);
  await failed.failedLaunch({});
  for (const command of ['configurationDone', 'terminate', 'threads']) await failed.ask(command);
  assert.deepEqual(failed.states(), ['initialized', 'terminated']);
});

test('without a frame, a name is looked for in the store first', async (t) => {
  const session = await debug(t, program`
    procedure p(int x, int own)
        skip
    procedure main()
        int x = 1
        int y = 20
        call p(y, x)`);
  await session.move('stepIn');
  assert.deepEqual([await session.value('x'), await session.value('x + own')], ['1', '2']);
  assert.equal(await session.value('x', { frameId: 2 }), '20');
  await session.ask('setExpression', { expression: 'x', value: 'x + 1' });
  await session.type('set x = x + own');
  assert.deepEqual((await session.ask('janus/configuration')).store, { x: 4, y: 20 });
  assertHas(await session.ask('dataBreakpointInfo', { name: 'x' }), { dataId: 'x', canPersist: true });
});

test('a completion says what it replaces, as the client counts', async (t) => {
  for (const [client, first] of [[{}, 1], [{ columnsStartAt1: false }, 0], [{ clientID: 'neovim' }, 0], [{ clientID: 'vscode' }, 0]]) {
    const session = await debug(t, sum3, {}, client);
    const complete = async (text) => {
      const { targets } = await session.ask('completions', { text, column: text.length + 1 });
      return targets.map(({ label, start, length }) => [label, start - first, length]);
    };
    assert.deepEqual(await complete('/*😀*/ tot'), [['total', 7, 3]]);
    assert.deepEqual(await complete(' last-'), [['last-change', 1, 5]]);
  }
});

test('all of a deep π can be reached', async (t) => {
  const session = await debug(t, program`
    n += 1200
    call descend
    procedure descend
        if n = 0 then
            skip
        else
            n -= 1 call descend n += 1
        fi n = 0`);
  await session.breakAt({ on: 'skip' });
  await session.move('continue');
  const stack = named(await session.children(await session.reference(['Machine'])), 'π');
  assert.equal(stack.indexedVariables, 2402);
  const groups = await session.children(stack.variablesReference);
  assert.deepEqual(groups.map(({ name }) => name), ['[0..999]', '[1000..1999]', '[2000..2401]']);
  const last = { name: '[2401]', value: 'call(3)' };
  assertHas((await session.children(groups[2].variablesReference)).at(-1), last);
  assertHas((await session.children(stack.variablesReference, { filter: 'indexed', start: 2400, count: 100 }))[1], last);
});

test('a change to the store also outdates frames that show arguments', async (t) => {
  const session = await debug(t, aliases, {}, { supportsInvalidatedEvent: true });
  await session.goto(33);
  await session.type('set depth = 7');
  assert.deepEqual(await session.event('invalidated', 1), { areas: ['stacks'] });
});

test('each progress has an id of its own', async (t) => {
  const session = await debug(t, saved('from i = 0 loop i += 1 until 0'), {}, { supportsProgressReporting: true });
  for (const earlier of [0, 1]) {
    await session.ask('continue', thread);
    const { progressId } = await session.event('progressStart', earlier);
    await session.haltAfter('cancel', { progressId });
  }
  assert.equal(new Set(session.events('progressEnd').map(({ progressId }) => progressId)).size, 2);
});
