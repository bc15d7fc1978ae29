// Whatever is wrong gets a clear error, and the adapter goes on serving.

import assert from 'node:assert/strict';
import { dirname } from 'node:path';
import { test } from 'node:test';
import { framed, opening } from './support/connection.js';
import { program, saved, sum3 } from './support/programs.js';
import { assertHas, connect, debug, load, thread } from './support/session.js';

async function assertServesOn(session) {
  assertHas(await session.move('next'), { reason: 'step', step: 1 });
}

for (const [what, launch, why] of [
  ['a missing file', { program: `${saved('')}.missing` }, /cannot read .*\.missing/],
  ['a folder', { program: dirname(sum3) }, /cannot read .*examples/],
  ['no program', { program: undefined }, /missing field `program`/],
  ['a program that is no string', { program: 5 }, /program: .*expected a string/],
  ['a syntax error', { program: saved('skip\nif x = 0 then skip\n') }, /program\.ja:2:\d+: .*`fi`/],
  ['static errors', { program: saved('x += x\ny = 2\n') }, /:1:6: .*\[self-reference\] \(and 1 more\)$/],
  ['a failing declaration', { program: saved('procedure main()\nint x\nint y = 1 / x') }, /:3:\d+: division by zero/],
  ['an unknown entry', { entry: 'nobody' }, /no procedure `nobody`.*sumMul3/],
  ['an unknown variable in the store', { store: { nobody: 1 } }, /no variable `nobody`/],
  ['a fraction in the store', { store: { n: 1.5 } }, /`1.5` is not an integer/],
  ['a store that is no object', { store: 3 }, /a store is a JSON object/],
  ['a word as input', { input: ['four'] }, /`four` is not an integer/],
  ['an unknown width', { ints: 7 }, /not an integer width/],
  ['an unknown dialect', { dialect: 'modern' }, /not a dialect/],
  ['an unknown startAt', { startAt: 'middle' }, /`start` or `end`/],
]) {
  test(`a launch with ${what} is refused, and another works`, async (t) => {
    const session = await connect(t);
    const { success, message, body } = await session.exchange('launch', { program: sum3, ...launch });
    assert.equal(success, false);
    assert.match(message, why);
    const shown = body.error.format.replace(/\{(\w+)\}/g, (_, name) => body.error.variables[name]);
    assert.deepEqual([shown, body.error.showUser], [message, true]);
    assert.equal((await session.halt()).reason, 'terminated');
    await session.ask('launch', { program: sum3, stopOnEntry: true });
    await session.begin();
    await assertServesOn(session);
  });
}

test('an error that the entry cannot reach does not stop a launch', async (t) => {
  const session = await debug(t, program`
    x += 1
    procedure unused
        y += y`, { startAt: 'end' });
  assertHas(session.firstStop, { reason: 'end', store: { x: 1 } });
});

test('requests that need a program are refused before there is one', async (t) => {
  const session = await connect(t);
  await session.ask('configurationDone');
  for (const command of ['continue', 'stepBack', 'pause', 'stackTrace', 'restart', 'janus/configuration']) {
    assert.match(await session.refusal(command, thread), /no program has been launched/, command);
  }
  await session.haltAfter('launch', { program: sum3, stopOnEntry: true });
  await assertServesOn(session);
});

test('unknown requests and malformed arguments are refused by name', async (t) => {
  const session = await debug(t, sum3);
  for (const [command, args, why] of [
    ['dance', {}, /`dance` is not supported/],
    ['disassemble', { memoryReference: '0', instructionCount: 1 }, /not supported/],
    ['attach', {}, /use a `launch` request/],
    ['launch', { program: sum3 }, /launched already/],
    ['setBreakpoints', {}, /missing field `source`/],
    ['setBreakpoints', { source: {}, breakpoints: [] }, /no `path`/],
    ['setBreakpoints', { source: { path: sum3 }, breakpoints: [{ line: 'four' }] }, /malformed/],
    ['setDataBreakpoints', { breakpoints: 1 }, /malformed/],
    ['scopes', { frameId: 99 }, /no frame 99/],
    ['restartFrame', { frameId: -1 }, /no frame -1/],
    ['variables', { variablesReference: 99 }, /no variable 99/],
    ['evaluate', { expression: 5 }, /malformed/],
    ['evaluate', ['i'], /malformed/],
    ['janus/goto', {}, /`step` must be a step number/],
    ['janus/goto', { step: 1.5 }, /`step` must be a step number/],
  ]) {
    assert.match(await session.refusal(command, args), why);
  }
  await assertServesOn(session);
});

test('a reference from before a move is refused', async (t) => {
  const session = await debug(t, sum3);
  const variablesReference = await session.reference(['Globals']);
  await assertServesOn(session);
  assert.match(await session.refusal('variables', { variablesReference }), /only until the next move/);
});

test('positions far outside the file find nothing', async (t) => {
  const session = await debug(t, sum3);
  const far = 2 ** 40;
  assert.equal((await session.breakAt({ line: far, column: far }))[0].verified, false);
  const locations = await session.ask('breakpointLocations', { source: { path: sum3 }, line: far });
  assert.deepEqual(locations, { breakpoints: [] });
  assert.deepEqual(await session.frames({ startFrame: far }), []);
  await assertServesOn(session);
});

test('a request with broken JSON is answered if its start can be read', async (t) => {
  const session = await debug(t, sum3);
  for (const args of ['{"expression": ', '['.repeat(100_000)]) {
    const response = await session.exchangeText('evaluate', args);
    assertHas(response, { success: false, command: 'evaluate' });
    assert.match(response.message, /JSON/);
  }
  await assertServesOn(session);
});

test('a message that names no request is reported and ignored', async (t) => {
  const session = await debug(t, sum3);
  const messages = [
    framed('not JSON'),
    framed(''),
    framed('[1, 2]'),
    framed('{"type": "request", "command": "next"}'),
    'Content-Length: many\r\n\r\n{}',
  ];
  session.process.stdin.write(messages.join(''));
  await assertServesOn(session);
  assert.equal(session.printed('stderr').match(/^A message was ignored: /gm).length, messages.length);
});

test('an oversized message is refused', async (t) => {
  const session = await debug(t, sum3);
  const args = JSON.stringify({ expression: 'i'.repeat(65 * 2 ** 20) });
  const response = await session.exchangeText('evaluate', args);
  assertHas(response, { success: false, command: 'evaluate' });
  assert.match(response.message, /larger than the limit of 64 MiB/);
  await assertServesOn(session);
});

test('a lone surrogate in a request is only a wrong character', async (t) => {
  const session = await debug(t, sum3);
  assert.match(await session.refusal('evaluate', { expression: '\ud83d' }), /\ufffd|FFFD/);
  await assertServesOn(session);
});

test('a request may come in pieces, with further headers', async (t) => {
  const session = await debug(t, sum3);
  const { body } = await session.exchangeRaw((seq) => {
    const request = `${opening(seq, 'evaluate')}{"expression":"/* é */ 7"}}`;
    const bytes = Buffer.from(`Content-Type: application/json\r\n${framed(request)}`);
    bytes.subarray(0, -1).forEach((byte) => session.process.stdin.write(Buffer.of(byte)));
    return bytes.subarray(-1);
  });
  assert.equal(body.result, '7');
});

for (const args of ['{}', 'null']) {
  test(`configurationDone and disconnect accept ${args} as their arguments`, async (t) => {
    const session = await load(t, sum3);
    assert.ok((await session.exchangeText('configurationDone', args)).success);
    assert.equal((await session.halt()).reason, 'end');
    assert.ok((await session.exchangeText('disconnect', args)).success);
  });
}
