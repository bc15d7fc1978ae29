// A debugging session in the user's terms: launch, move, set breakpoints, look at variables.

import assert from 'node:assert/strict';
import { Connection } from './connection.js';
import { lineOf } from './programs.js';

export const thread = { threadId: 1 };

/** An initialised adapter that is closed and checked after the test. */
export async function connect(t, client = {}) {
  const session = new Session();
  await session.start();
  t.after(() => session.close());
  session.capabilities = await session.ask('initialize', { adapterID: 'janus', ...client });
  await session.event('initialized');
  return session;
}

/** A program that is loaded and waits for `configurationDone`. */
export async function load(t, program, launch = {}, client = {}) {
  const session = await connect(t, client);
  await session.ask('launch', { program, ...launch });
  session.program = program;
  return session;
}

/** A program at its first stop, by default on entry. */
export async function debug(t, program, launch = {}, client = {}) {
  const session = await load(t, program, { stopOnEntry: true, ...launch }, client);
  session.firstStop = await session.begin();
  return session;
}

/** Compares only the members that `expected` has. */
export function assertHas(actual, expected, message) {
  const picked = Object.fromEntries(Object.keys(expected).map((key) => [key, actual[key]]));
  assert.deepEqual(picked, expected, message);
}

class Session extends Connection {
  /** Stops and terminations that the test has not looked at yet. */
  #halts = [];

  constructor() {
    super();
    let stop;
    this.on('stopped', ({ body, seq }) => (stop = { ...body, seq }));
    this.on('janus/configuration', ({ body }) => {
      if (stop) this.#halts.push({ ...stop, ...body, line: body.nextRange.line });
      stop = undefined;
    });
    this.on('terminated', ({ seq }) => this.#halts.push({ reason: 'terminated', seq }));
  }

  async close() {
    await super.close();
    assert.deepEqual(this.#halts, [], 'stops that the test did not expect');
  }

  /** The next `stopped` event merged with its configuration, or the reason `terminated`. */
  halt() {
    return this.until('a stop', () => this.#halts.shift());
  }

  /** The message of a launch that must fail, and so end the session. */
  async failedLaunch(args) {
    const message = await this.refusal('launch', args);
    assert.equal((await this.halt()).reason, 'terminated');
    return message;
  }

  /** The names of the events that say whether the program runs, from the message with this `seq` on. */
  states(seq = 0) {
    const names = this.messages.slice(seq).map(({ event }) => event);
    return names.filter((name) => /^(stopped|continued|initialized|exited|terminated)$/.test(name));
  }

  /** Sends a request that must succeed and then halt. */
  async haltAfter(command, args) {
    const response = await this.exchange(command, args);
    assert.ok(response.success, `${command} failed: ${response.message}`);
    const halt = await this.halt();
    assert.ok(halt.seq > response.seq, `a stop came before the response to ${command}`);
    return halt;
  }

  begin() {
    return this.haltAfter('configurationDone');
  }

  move(command, args) {
    return this.haltAfter(command, { ...thread, ...args });
  }

  goto(step) {
    return this.move('janus/goto', { step });
  }

  /** Continues to the end, and returns the stops on the way. */
  stopsForward() {
    return this.#stopsUntil('continue', 'end');
  }

  /** Continues back to the start, and returns the stops on the way, in forward order. */
  async stopsBackward() {
    return (await this.#stopsUntil('reverseContinue', 'entry')).reverse();
  }

  async #stopsUntil(command, reason) {
    const stops = [];
    for (let stop; (stop = await this.move(command)).reason !== reason; stops.push(stop)) {
      assert.match(stop.reason, /breakpoint$/);
      assert.ok(stops.length < 1000, `${command} never reaches the ${reason}`);
    }
    return stops;
  }

  /** The steps at which a run to the end and back stops. */
  async roundTrip() {
    const steps = (stops) => stops.map(({ step }) => step);
    return { forward: steps(await this.stopsForward()), backward: steps(await this.stopsBackward()) };
  }

  /** Replaces the line breakpoints. Each is at a `line`, or `on` the first line with that text. */
  async breakAt(...wanted) {
    const breakpoints = wanted.map(({ on, ...rest }) => ({ line: on && lineOf(this.program, on), ...rest }));
    return (await this.ask('setBreakpoints', { source: { path: this.program }, breakpoints })).breakpoints;
  }

  async breakIn(...breakpoints) {
    return (await this.ask('setFunctionBreakpoints', { breakpoints })).breakpoints;
  }

  /** Replaces the data breakpoints. Each has the arguments of `dataBreakpointInfo`, and any conditions. */
  async watch(...wanted) {
    const breakpoints = [];
    for (const { condition, hitCondition, ...place } of wanted) {
      const { dataId, description } = await this.ask('dataBreakpointInfo', place);
      assert.ok(dataId, description);
      breakpoints.push({ dataId, condition, hitCondition });
    }
    return (await this.ask('setDataBreakpoints', { breakpoints })).breakpoints;
  }

  async frames(args) {
    return (await this.ask('stackTrace', { ...thread, ...args })).stackFrames;
  }

  /** The reference of a scope, or of the variable at a path below it, in a frame counted from the top. */
  async reference([scope, ...path], startFrame = 0) {
    const [{ id }] = await this.frames({ startFrame, levels: 1 });
    let found = named((await this.ask('scopes', { frameId: id })).scopes, scope);
    for (const name of path) found = named(await this.children(found.variablesReference), name);
    return found.variablesReference;
  }

  async children(variablesReference, args) {
    return (await this.ask('variables', { variablesReference, ...args })).variables;
  }

  /** The children of a scope or variable, as an object from names to values. */
  async values(path, { frame, ...args } = {}) {
    const children = await this.children(await this.reference(path, frame), args);
    return Object.fromEntries(children.map(({ name, value }) => [name, value]));
  }

  async setVariable(path, value, args) {
    const variablesReference = await this.reference(path.slice(0, -1));
    return this.ask('setVariable', { variablesReference, name: path.at(-1), value, ...args });
  }

  async value(expression, args) {
    return (await this.ask('evaluate', { expression, context: 'watch', ...args })).result;
  }

  /** The answer to a line typed in the console. */
  type(expression) {
    return this.value(expression, { context: 'repl' });
  }

  /** The stop that a console command leads to. */
  typeMove(expression) {
    return this.haltAfter('evaluate', { expression, context: 'repl' });
  }
}

export function named(items, name) {
  const found = items.find((item) => item.name === name);
  assert.ok(found, `no ${name} among ${items.map((item) => item.name)}`);
  return found;
}

/** What `roundTrip` gives when it stops at these steps in both directions. */
export const bothWays = (steps) => ({ forward: steps, backward: steps });
