// The binary under test, and what its command line says about a program.

import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repository = fileURLToPath(new URL('../../..', import.meta.url));

// npm changes into this package, but a relative path is meant from where it was called.
export const janus = process.env.JANUS_BIN
  ? resolve(process.env.INIT_CWD ?? '.', process.env.JANUS_BIN)
  : resolve(repository, 'target/debug/janus');

const outputOf = (...words) => execFileSync(janus, words, { encoding: 'utf8' });

/** The configurations of a run, one for each step. */
export function trace(program, ...options) {
  const lines = outputOf('trace', '--json', ...options, program).trimEnd().split('\n');
  return lines.map((line) => JSON.parse(line));
}

/** The procedures and their inverses, with their labelled blocks. */
export const graphs = (program) => JSON.parse(outputOf('cfg', '--format', 'json', program)).procedures;
