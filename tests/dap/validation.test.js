// The checks that every other test relies on can fail.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Connection, framed } from './support/connection.js';
import { problemWith } from './support/validate.js';

const event = (name, body) => ({ seq: 1, type: 'event', event: name, body });
const stopped = (members) => event('stopped', { reason: 'step', threadId: 1, ...members });
const response = (command, members) => ({
  seq: 1, type: 'response', request_seq: 1, success: true, command, ...members,
});

test('the validator accepts what the protocol defines, and nothing else', () => {
  assert.equal(problemWith(stopped()), undefined);
  assert.equal(problemWith(response('next')), undefined);
  const frame = { id: 1, name: 'main', line: 1, column: 1, end_line: 1 };
  for (const [message, problem] of [
    [stopped({ thread_id: 1 }), /additional properties/],
    [stopped({ text: null }), /text must be string/],
    [stopped({ threadId: 1.5 }), /threadId must be integer/],
    [event('stopped', {}), /required property 'reason'/],
    [event('halted', {}), /no definition/],
    [event('janus/configuration', { step: 0 }), /required property/],
    [response('stackTrace', { body: { stackFrames: [frame] } }), /stackFrames\/0 must NOT have additional/],
    [response('next', { body: null }), /has no body/],
    [response(undefined, { success: false, body: {} }), /required property 'command'/],
  ]) {
    assert.match(problemWith(message), problem);
  }
});

for (const [what, bytes, complaint] of [
  ['an invalid message', framed(JSON.stringify(stopped({ text: null }))), /text must be string/],
  ['a wrong `seq`', framed(JSON.stringify(stopped()).replace('1', '2')), /a gap in `seq`/],
  ['a CRLF after a body', `${framed(JSON.stringify(stopped()))}\r\n`, /outside any message/],
]) {
  test(`a connection fails its test after ${what}`, async () => {
    const connection = new Connection();
    await connection.start();
    connection.handleData(Buffer.from(bytes));
    await assert.rejects(connection.close(), complaint);
  });
}
