// The debugger's part of docs/tutorial.md, one row of its table at a time.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { repository } from './support/binary.js';
import { assertHas, debug } from './support/session.js';

const wrongFi = join(repository, 'examples/wrong-fi.ja');
const page = readFileSync(join(repository, 'docs/tutorial.md'), 'utf8');

const rows = [
  { step: 23, line: 8, values: { bill: '60', balance: '25', paid: '75' } },
  { step: 22, line: 5, values: { 'balance >= bill': '0', paid: '75' } },
  { step: 15, line: 7, values: { bill: '45', paid: '30' } },
  { step: 12, line: 15, values: { k: '1', balance: '70' } },
  { step: 0, values: { balance: '100', paid: '0' } },
];

const editors = {
  'VS Code': {
    launch: { stopOnEntry: false },
    lastChange: async (session) =>
      session.move('janus/lastChange', { variablesReference: await session.reference(['Locals']), name: 'paid' }),
    backOut: (session) => session.move('janus/stepBackOut'),
  },
  Neovim: {
    launch: { stopOnEntry: false, startAt: 'end' },
    lastChange: (session) => session.typeMove('last-change paid'),
    backOut: (session) => session.typeMove('back-out'),
  },
};

for (const [editor, { launch, lastChange, backOut }] of Object.entries(editors)) {
  test(`the tutorial's moves show what it says (${editor})`, async (t) => {
    const session = await debug(t, wrongFi, launch);
    assert.equal(session.firstStop.reason, 'exception');
    const moves = [
      () => session.firstStop,
      () => session.move('stepBack'),
      () => lastChange(session),
      () => backOut(session),
      () => session.move('reverseContinue'),
    ];
    for (const [index, { values, ...place }] of rows.entries()) {
      assertHas(await moves[index](), place);
      for (const [expression, value] of Object.entries(values)) {
        assert.equal(await session.value(expression), value, `${expression} at step ${place.step}`);
      }
    }
  });
}

test('the tutorial names these steps and lines', () => {
  const named = [...page.matchAll(/\| Step (\d+)(?:, line (\d+))?\./g)];
  assert.deepEqual(
    named.map(([, step, line]) => [Number(step), line && Number(line)]),
    rows.map(({ step, line }) => [step, line]),
  );
});
