// An adapter process, with every byte that it writes checked against the protocol.

import assert from 'node:assert/strict';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { janus } from './binary.js';
import { problemWith } from './validate.js';

/** Only turns a hang into a failure, so it is far above what anything takes. */
const PATIENCE_MS = 120_000;

export const framed = (body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;

/** A request up to its arguments. */
export const opening = (seq, command) => `{"seq":${seq},"type":"request","command":"${command}","arguments":`;

export class Connection extends DebugClient {
  /** All that the adapter has sent, in order. */
  messages = [];
  #problems = [];
  #strayBytes = 0;
  #ending;

  constructor() {
    super(janus, 'dap', 'janus');
  }

  get process() {
    return this._adapterProcess;
  }

  async start() {
    await super.start();
    this.process.stderr.on('data', (text) => this.#problems.push(`on standard error: ${text}`));
    // A write that the adapter's exit cuts short shows as a missing response.
    this.process.stdin.on('error', () => {});
    this.process.on('close', (code, signal) => {
      this.#ending = { code, signal };
      this.emit('activity');
    });
  }

  handleData(data) {
    this.#strayBytes += data.length;
    super.handleData(data);
  }

  dispatch(body) {
    const message = JSON.parse(body);
    this.#strayBytes -= Buffer.byteLength(framed(body));
    this.messages.push(message);
    const problem = message.seq === this.messages.length ? problemWith(message) : 'a gap in `seq`';
    if (problem) this.#problems.push(`${problem}, in ${body.slice(0, 500)}`);
    super.dispatch(body);
    this.emit('activity');
  }

  /** Resolves to the first truthy result of `look`, which is tried whenever something happens. */
  until(what, look) {
    return new Promise((resolve, reject) => {
      const settle = (outcome, value) => {
        clearTimeout(timer);
        this.off('activity', check);
        outcome(value);
      };
      const giveUp = (why) => settle(reject, new Error(`${why} while waiting for ${what}`));
      const check = () => {
        const found = look();
        if (found) settle(resolve, found);
        else if (this.#ending) giveUp(`the adapter ended with ${JSON.stringify(this.#ending)}`);
      };
      const timer = setTimeout(giveUp, PATIENCE_MS, 'time ran out');
      this.on('activity', check);
      check();
    });
  }

  /** The whole response to a request, successful or not. */
  exchange(command, args) {
    let response;
    this.doSend(command, args, (answer) => (response = answer));
    return this.until(`the response to ${command}`, () => response);
  }

  /** Sends the bytes that `write` makes of a sequence number, for what the client would not send. */
  exchangeRaw(write) {
    const seq = this.sequence++;
    this.process.stdin.write(write(seq));
    return this.until(`response ${seq}`, () => this.messages.find((message) => message.request_seq === seq));
  }

  /** Like `exchange`, with the arguments as text that need not be JSON. */
  exchangeText(command, args) {
    return this.exchangeRaw((seq) => framed(`${opening(seq, command)}${args}}`));
  }

  /** The body of the response to a request that must succeed. */
  async ask(command, args) {
    const response = await this.exchange(command, args);
    assert.ok(response.success, `${command} failed: ${response.message}`);
    assert.equal(response.command, command);
    return response.body;
  }

  /** The message of the response to a request that must fail. */
  async refusal(command, args) {
    const response = await this.exchange(command, args);
    assert.ok(!response.success, `${command} succeeded with ${JSON.stringify(args)}`);
    assert.equal(response.command, command);
    return response.message;
  }

  /** The bodies of the events of one kind so far. */
  events(name) {
    return this.messages.filter(({ event }) => event === name).map(({ body }) => body);
  }

  /** The body of the first event of a kind, or of the first after `skipped` of them. */
  async event(name, skipped = 0) {
    await this.until(`the event ${name}`, () => this.events(name).length > skipped);
    return this.events(name)[skipped];
  }

  /** All the text of one category of `output` events so far. */
  printed(category) {
    const events = this.events('output').filter((event) => event.category === category);
    return events.map(({ output }) => output).join('');
  }

  /** How the process ended. */
  ended() {
    return this.until('the exit', () => this.#ending);
  }

  /** Ends the process, and fails if it ever broke the protocol. */
  async close() {
    this.process.stdin.end();
    const ending = await this.ended().finally(() => this.process.kill());
    assert.deepEqual(this.#problems, []);
    assert.equal(this.#strayBytes, 0, 'bytes on standard output outside any message');
    assert.deepEqual(ending, { code: 0, signal: null });
  }
}
