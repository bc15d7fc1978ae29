// Frames, scopes, variables, expressions and completions.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { aliases, lineOf, program, squares, sum3, testInEachDialect } from './support/programs.js';
import { assertHas, debug, named, thread } from './support/session.js';

const hex = { format: { hex: true } };

test('a frame is at its next block, with its columns, as is the event after a stop', async (t) => {
  const session = await debug(t, sum3);
  const stop = await session.goto(17);
  const source = { name: 'sum3.janus', path: sum3 };
  const nextRange = { line: 11, column: 13, endLine: 11, endColumn: 23 };
  assert.deepEqual(await session.frames(), [
    { id: 2, name: 'sumMul3', source, ...nextRange },
    { id: 1, name: 'main', source, line: 5, column: 1, endLine: 5, endColumn: 13 },
  ]);
  const lastRange = { line: 10, column: 12, endLine: 10, endColumn: 24 };
  assertHas(stop, { procedure: 'sumMul3', inverse: false, source, lastRange, nextRange });
  assert.deepEqual(await session.ask('threads'), { threads: [{ id: 1, name: 'main' }] });
});

test('frames are named with their arguments, and the event has the blocks as they run', async (t) => {
  const session = await debug(t, squares.extended, { startAt: 'end' });
  await session.breakAt({ on: 'sum += a[i]' });
  assertHas(await session.move('reverseContinue'), { lastText: 'start', nextText: 'sum -= a[i]' });
  assert.deepEqual((await session.frames()).map(({ name }) => name), [
    'square(a = {1, 0, 0}, i = 0, sum = 1, evens = 1) (inverted)',
    'fill(a = {1, 0, 0}, n = 3, i = 0, sum = 1, evens = 1) (inverted)',
    'main',
  ]);
});

testInEachDialect('inverted frames say so, and point at the text that they invert', async (t, path) => {
  const session = await debug(t, path);
  await session.goto(40);
  const frames = await session.frames();
  assert.deepEqual(frames.map(({ name }) => name.replace(/(?<=\w)\(.*?\)/, '')), ['square (inverted)', 'fill (inverted)', 'main']);
  const lines = ['sum += a[i]', 'call square', 'uncall fill'].map((text) => lineOf(path, text));
  assert.deepEqual(frames.map(({ line }) => line), lines);
});

test('an uncall inside an uncall runs the right way round', async (t) => {
  const session = await debug(t, program`
    uncall outer
    procedure outer
        uncall inner
    procedure inner
        x += 1`);
  assertHas(await session.goto(2), { procedure: 'inner', inverse: false });
  assert.deepEqual((await session.frames()).map(({ name }) => name.includes('inverted')), [false, true, false]);
});

test('the stack is paged', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(36);
  const page = await session.ask('stackTrace', { ...thread, startFrame: 1, levels: 2 });
  assert.equal(page.totalFrames, 4);
  assert.deepEqual(page.stackFrames, (await session.frames()).slice(1, 3));
  assert.deepEqual(await session.frames({ startFrame: 4 }), []);
});

testInEachDialect('the globals are all there, zeros too, and follow the moves', async (t, path) => {
  const session = await debug(t, path);
  const scalars = async () => {
    const { a, ...rest } = await session.values(['Globals']);
    return rest;
  };
  const initial = { evens: '0', i: '0', n: '0', result: '0', sum: '0' };
  assert.deepEqual(await scalars(), initial);
  await session.goto(42);
  assert.deepEqual(await scalars(), { evens: '2', i: '2', n: '3', result: '14', sum: '5' });
  assert.deepEqual(await session.values(['Globals', 'a']), { '[0]': '1', '[1]': '4', '[2]': '9' });
  await session.move('reverseContinue');
  assert.deepEqual(await scalars(), initial);
});

test('each frame has its own locals, called or uncalled', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(33);
  assert.deepEqual(await session.values(['Locals']), { depth: '1', heap: '<20]', item: '10' });
  assert.deepEqual(await session.values(['Locals'], { frame: 1 }), { depth: '1', heap: '<20]', item: '0' });
  assert.deepEqual(await session.values(['Locals'], { frame: 2 }), {});
  await session.goto(71);
  assert.deepEqual(await session.values(['Locals']), { depth: '2', heap: 'nil', item: '20' });
  await session.goto(54);
  assert.deepEqual(await session.values(['Locals']), { depth: '2', heap: '<10, 20]' });
});

test('the first scope, which clients open, has something in it', async (t) => {
  const session = await debug(t, aliases);
  const scopes = async (frameId) => (await session.ask('scopes', { frameId })).scopes.map(({ name }) => name);
  await session.goto(1);
  assert.deepEqual(await scopes(2), ['Locals', 'Globals', 'Machine']);
  assert.deepEqual(await scopes(1), ['Globals', 'Locals', 'Machine']);
});

test('the machine scope shows the configuration as the paper writes it', async (t) => {
  const session = await debug(t, sum3);
  assertHas(await session.values(['Machine']), { step: '0', 'last rule': 'none', π: '[]' });
  await session.goto(5);
  assert.deepEqual(await session.values(['Machine']), {
    step: '5', 'last rule': 'IfFalse1', ℓ: '8: (i % 3) == 0', 'ℓ′': '10: skip',
    π: 'if_false(8,11):loop1(7,13):call(3):[]',
  });
  assert.deepEqual(await session.values(['Machine', 'π'], { start: 1 }), { '[1]': 'loop1(7,13)', '[2]': 'call(3)' });
  await session.move('stepBack');
  assertHas(await session.values(['Machine']), { step: '4', 'last rule': 'IfFalse1 (backward)' });
});

test('matrices and stacks open, and a cell has an expression that evaluates to it', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(47);
  const globals = await session.children(await session.reference(['Globals']));
  assertHas(named(globals, 'grid'), { value: '{{7, 1}, {10, 3}}', type: 'int[2][2]', indexedVariables: 2 });
  assertHas(named(globals, 's'), { value: '<10, 20]', type: 'stack', indexedVariables: 2 });
  assert.deepEqual(await session.values(['Globals', 's']), { '[0]': '10', '[1]': '20' });
  const [cell] = await session.children(await session.reference(['Globals', 'grid', '[1]']));
  assertHas(cell, { value: '10', evaluateName: 'grid[1][0]' });
  assert.equal(await session.value(cell.evaluateName), '10');
});

test('a core array lists its non-zero cells in order, however far apart', async (t) => {
  const session = await debug(t, squares.core, { store: { 'a[9000000000]': 1, 'a[-2]': 2, 'a[7]': 3 } });
  assert.deepEqual(Object.entries(await session.values(['Globals', 'a'])), [
    ['[-2]', '2'], ['[7]', '3'], ['[9000000000]', '1'],
  ]);
});

test('a big array and a deep stack are paged, and the event leaves them out', async (t) => {
  const session = await debug(t, program`
    procedure main()
        int big[100000]
        stack deep
        big[54321] += 7
        iterate int k = 1 to 5000
            push(k, deep)
            k += size(deep)
        end`, { startAt: 'end' });
  assertHas(session.firstStop, { reason: 'end', store: undefined, storeOmitted: true });
  assert.equal((await session.ask('janus/configuration')).store['big[54321]'], 7);

  const globals = await session.children(await session.reference(['Globals']));
  assert.deepEqual(globals.map(({ indexedVariables }) => indexedVariables), [100000, 5000]);
  globals.forEach(({ value }) => assert.match(value, /^.{1,200}…/));
  const page = (name, start) => session.values(['Globals', name], { filter: 'indexed', start, count: 2 });
  assert.deepEqual(await page('big', 54320), { '[54320]': '0', '[54321]': '7' });
  assert.deepEqual(await page('deep', 4999), { '[4999]': '1' });
  assert.deepEqual(await session.values(['Globals', 'big'], { filter: 'named' }), {});

  // A client that does not page gets groups.
  assert.equal((await session.children(globals[0].variablesReference)).length, 100);
  assert.equal((await session.values(['Globals', 'big', '[54000..54999]']))['[54321]'], '7');
});

testInEachDialect('expressions are evaluated for watch, hover and console', async (t, path) => {
  const session = await debug(t, path);
  await session.goto(40);
  for (const context of ['watch', 'hover', 'repl', 'clipboard', undefined]) {
    assert.equal(await session.value('a[i - 1] * 10 + sum', { context }), '54', context);
  }
  const { variablesReference } = await session.ask('evaluate', { expression: 'a', context: 'hover' });
  assert.deepEqual((await session.children(variablesReference)).map(({ value }) => value), ['1', '4', '9']);
});

test('an expression is evaluated in the frame asked for', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(33);
  assert.equal(await session.value('item', { frameId: 3 }), '10');
  assert.equal(await session.value('item', { frameId: 2 }), '0');
  assert.equal(await session.value('x + top(heap)', { frameId: 3 }), '25');
  assert.match(await session.refusal('evaluate', { expression: 'item', frameId: 1 }), /`item` is not declared/);
});

test('a wrong expression is refused with the reason', async (t) => {
  const session = await debug(t, aliases);
  for (const [expression, why] of [
    ['x +', /expected an expression/],
    ['1 / x', /division by zero/],
    ['left[levels]', /index 2 is outside `left`/],
    ['top(s)', /empty/],
  ]) {
    assert.match(await session.refusal('evaluate', { expression, context: 'watch' }), why);
  }
});

test('values are exact, and hexadecimal on request', async (t) => {
  const session = await debug(t, program`
    procedure main()
        int huge = 2 ** 100 + 1
        int pair[] = {255, -16}`);
  assert.deepEqual(await session.values(['Globals']), { huge: `${2n ** 100n + 1n}`, pair: '{255, -16}' });
  assert.deepEqual(await session.values(['Globals'], hex), {
    huge: `0x${(2n ** 100n + 1n).toString(16)}`, pair: '{0xff, -0x10}',
  });
  assert.equal(await session.value('pair[0] + 1', hex), '0x100');
});

test('a value is copied whole, though it is shown shortened', async (t) => {
  const session = await debug(t, program`
    procedure main()
        int row[50]`);
  assert.match(await session.value('row'), /…/);
  assert.equal(await session.value('row', { context: 'clipboard' }), `{${Array(50).fill(0).join(', ')}}`);
});

test('completions offer the visible variables, and commands at the start of a line', async (t) => {
  const session = await debug(t, aliases);
  await session.goto(33);
  const complete = async (text, args) => {
    const { targets } = await session.ask('completions', { text, column: text.length + 1, ...args });
    return targets.map(({ label }) => label);
  };
  assert.deepEqual(await complete('1 + le'), ['left', 'levels']);
  assert.deepEqual(await complete('he'), ['heap', 'help']);
  assert.deepEqual(await complete('watch he'), ['heap']);
  assert.deepEqual(await complete('he', { frameId: 1 }), ['help']);
  assert.deepEqual(await complete('back'), ['back-in', 'back-out']);
  assert.deepEqual(await complete('gr + 1', { column: 3 }), ['grid']);
});
