// The ways in which clients count lines and columns, name files, and save them.

import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { saved, sum3 } from './support/programs.js';
import { assertHas, debug } from './support/session.js';

for (const [linesStartAt1, columnsStartAt1] of [[false, false], [false, true], [true, false]]) {
  test(`linesStartAt1: ${linesStartAt1}, columnsStartAt1: ${columnsStartAt1}`, async (t) => {
    const session = await debug(t, saved('x += 1\ny += 1 z += 1\nw += 1\n'), {}, { linesStartAt1, columnsStartAt1 });
    const [line, column] = [1 + linesStartAt1, 7 + columnsStartAt1];
    const range = { line, column, endLine: line, endColumn: column + 6 };
    const source = { path: session.program };
    assert.deepEqual(await session.ask('breakpointLocations', { source, line, column }), { breakpoints: [range] });
    assertHas((await session.breakAt({ line, column }))[0], range);
    assertHas(await session.move('continue'), { step: 2, nextRange: range });
    assertHas((await session.frames())[0], range);
    const { targets } = await session.ask('completions', { text: '1+yz', column: 3 + columnsStartAt1 });
    assert.deepEqual(targets.map(({ label }) => label), ['y']);
  });
}

test('columns count UTF-16 code units', async (t) => {
  const line = '/* é😀😀😀 */ x += 1 y += 1';
  const session = await debug(t, saved(line));
  const column = line.indexOf('y') + 1;
  assertHas((await session.breakAt({ line: 1, column }))[0], { column, endColumn: line.length + 1 });
  assertHas(await session.move('continue'), { reason: 'breakpoint', step: 1 });
  assertHas((await session.frames())[0], { column });
});

const lines = ['x += 1 // café', '', '\ty += x'];
for (const [form, contents] of Object.entries({
  'LF and no final newline': lines.join('\n'),
  CRLF: `${lines.join('\r\n')}\r\n`,
  CR: `${lines.join('\r')}\r`,
  'a byte-order mark': `\ufeff${lines.join('\n')}`,
  'UTF-16': Buffer.from(`\ufeff${lines.join('\r\n')}`, 'utf16le'),
  'Latin-1': Buffer.from(lines.join('\n'), 'latin1'),
})) {
  test(`positions are right in a file with ${form}`, async (t) => {
    const session = await debug(t, saved(contents));
    assert.deepEqual(session.firstStop.nextRange, { line: 1, column: 1, endLine: 1, endColumn: 7 });
    await session.breakAt({ line: 3 });
    assertHas(await session.move('continue'), {
      reason: 'breakpoint', nextRange: { line: 3, column: 2, endLine: 3, endColumn: 8 },
    });
  });
}

const awkward = () => saved('x += 1\ny += 1\n', 'mon été #1 100%20.ja');

for (const [pathFormat, spell] of [['path', (path) => path], ['uri', (path) => pathToFileURL(path).href]]) {
  test(`a name with spaces and accents works as a ${pathFormat}`, async (t) => {
    const file = awkward();
    const session = await debug(t, spell(file), {}, { pathFormat });
    const source = { name: basename(file), path: spell(file) };
    assertHas((await session.breakAt({ line: 2 }))[0], { verified: true, source });
    assertHas(await session.move('continue'), { reason: 'breakpoint', source });
    assertHas((await session.frames())[0], { source });
  });
}

test('a breakpoint may name the file in another way than the launch did', async (t) => {
  const link = `${saved('')}.link`;
  symlinkSync(sum3, link);
  const session = await debug(t, link);
  session.program = `${dirname(sum3)}/../examples/${basename(sum3)}`;
  await session.breakAt({ on: 'total += i' });
  assertHas(await session.move('continue'), { reason: 'breakpoint', source: { name: basename(link), path: link } });
});
