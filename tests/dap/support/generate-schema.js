// Turns the definitions of all messages into a JSON schema, once for all test files.

import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createGenerator } from 'ts-json-schema-generator';

const sources = ['../node_modules/@vscode/debugprotocol/lib/debugProtocol.d.ts', './custom-messages.d.ts'];

const definitionsOf = (source) => {
  const path = fileURLToPath(new URL(source, import.meta.url));
  return createGenerator({ path, skipTypeCheck: true, jsDoc: 'none' }).createSchema('*').definitions;
};

// TypeScript cannot say "integer", which the specification means everywhere but in a percentage.
const tighten = (key, value) =>
  value?.type === 'number' && key !== 'percentage' ? { ...value, type: 'integer' } : value;

const definitions = Object.assign({}, ...sources.map(definitionsOf));
const folder = new URL('../node_modules/.cache/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL('messages.json', folder), JSON.stringify({ definitions }, tighten));
