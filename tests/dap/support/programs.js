// The programs that the tests debug.

import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { repository } from './binary.js';

const fixture = (name) => join(repository, 'tests/dap/programs', name);

export const sum3 = join(repository, 'examples/sum3.janus');
export const aliases = fixture('aliases.ja');

/** One computation in each dialect, with the same statements at the same step numbers. */
export const squares = {
  core: fixture('squares-core.janus'),
  classic: fixture('squares-classic.janus'),
  extended: fixture('squares-extended.ja'),
};

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'janus-dap-')));
process.on('exit', () => rmSync(scratch, { recursive: true }));

/** Saves a file in a folder of its own, and returns its path. */
export function saved(contents, name = 'program.ja') {
  const path = join(mkdtempSync(join(scratch, 'file-')), name);
  writeFileSync(path, contents);
  return path;
}

/** Saves a program written as an indented template, whose first line is the one after the backtick. */
export function program([text]) {
  const lines = text.split('\n').slice(1);
  const indent = lines[0].search(/\S/);
  return saved(lines.map((line) => line.slice(indent)).join('\n'));
}

/** The number of the first line that holds `text`. */
export function lineOf(path, text) {
  const index = readFileSync(path, 'utf8').split('\n').findIndex((line) => line.includes(text));
  assert.notEqual(index, -1, `${path} has no ${text}`);
  return index + 1;
}

/** Defines a test once for each of the `squares`. */
export function testInEachDialect(name, body) {
  for (const [dialect, path] of Object.entries(squares)) test(`${name} (${dialect})`, (t) => body(t, path));
}
