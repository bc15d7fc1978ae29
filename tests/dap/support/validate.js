// Checks a message from the adapter against the definition of its kind.

import { readFileSync } from 'node:fs';
import Ajv from 'ajv';

const schema = JSON.parse(readFileSync(new URL('../node_modules/.cache/messages.json', import.meta.url)));
const ajv = new Ajv({ allowUnionTypes: true, validateSchema: false }).addSchema(schema, 'messages');

/** What is wrong with a message, or nothing. */
export function problemWith(message) {
  const name = definitionOf(message);
  const definition = schema.definitions[name];
  if (!definition) return `there is no definition ${name}`;
  const validate = ajv.getSchema(`messages#/definitions/${name}`);
  if (!validate(message)) return `${name}: ${ajv.errorsText(validate.errors)}`;
  // A message without a body of its own inherits `any`, which would let everything through.
  const isBodiless = Object.keys(definition.properties.body).length === 0;
  return isBodiless && 'body' in message ? `${name} has no body` : undefined;
}

function definitionOf({ type, event, command, success }) {
  if (type === 'response' && !success) return 'DebugProtocol.ErrorResponse';
  const words = `${event ?? command}/${type}`.split('/');
  const name = words.map((word) => word[0].toUpperCase() + word.slice(1)).join('');
  return words[0] === 'janus' ? name : `DebugProtocol.${name}`;
}
