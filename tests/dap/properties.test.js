// Seeded property tests against a model that knows only the forward trace.

import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { Model } from './support/model.js';
import { aliases, squares, sum3 } from './support/programs.js';
import { assertHas, debug } from './support/session.js';

// For a longer search, set JANUS_SEED and JANUS_RUNS.
const settings = { seed: Number(process.env.JANUS_SEED ?? 1), numRuns: Number(process.env.JANUS_RUNS ?? 40) };

/** Each program, with a variable for conditions that no procedure gives another meaning. */
const subjects = [[sum3, 'i'], [aliases, 'x'], ...Object.values(squares).map((path) => [path, 'sum'])];

const FORWARD = ['stepIn', 'next', 'stepOut', 'continue'];
const BACKWARD = ['janus/stepBackIn', 'stepBack', 'janus/stepBackOut', 'reverseContinue'];

function moves(model) {
  const steps = [...FORWARD, ...BACKWARD].filter((command) => !/continue/i.test(command));
  const granularity = fc.constantFrom(undefined, 'statement', 'line', 'instruction');
  const move = fc.oneof(
    { weight: 8, arbitrary: fc.record({ command: fc.constantFrom(...steps), granularity }) },
    { weight: 2, arbitrary: fc.record({ command: fc.constantFrom('continue', 'reverseContinue') }) },
    { weight: 2, arbitrary: fc.record({ command: fc.constant('janus/goto'), step: fc.nat(model.end + 2) }) },
    { weight: 1, arbitrary: fc.record({ command: fc.constant('restartFrame'), frame: fc.nat(3) }) },
  );
  return fc.array(move, { minLength: 5, maxLength: 30, size: 'max' });
}

/** Breakpoints of all kinds, each with the steps at which the model says that it fires. */
function breakpoints(model, variable) {
  const names = [...new Set(model.procedures.map(({ name }) => name))];
  const blocks = model.writtenBlocks.map(({ line, column }) => ({ kind: 'line', line, column }));
  const place = fc.oneof(
    fc.constantFrom(...blocks).map((where) => [where, model.stepsBefore(where)]),
    fc.constantFrom(...names).map((name) => [{ kind: 'procedure', name }, model.stepsEntering(name)]),
    fc.constantFrom(...model.places).map((name) => [{ kind: 'data', name }, model.stepsChanging(name)]),
  );
  const condition = fc.option(fc.nat(1), { freq: 2 });
  const hits = fc.option(fc.tuple(fc.constantFrom('==', '>=', '%'), fc.integer({ min: 1, max: 3 })), { freq: 2 });
  const breakpoint = fc.tuple(place, condition, hits).map(([[where, reached], parity, hit]) => {
    const holds = (step) => parity === null || (model.trace[step].store[variable] ?? 0) % 2 === parity;
    const counts = (count, [operator, number]) =>
      ({ '==': count === number, '>=': count >= number, '%': count % number === 0 })[operator];
    return {
      ...where,
      condition: parity === null ? undefined : `${variable} % 2 = ${parity}`,
      hitCondition: hit?.join(' '),
      steps: reached.filter(holds).filter((_, index) => hit === null || counts(index + 1, hit)),
    };
  });
  const selector = ({ kind, name, line, column }) => [kind, name, line, column].join();
  return fc.uniqueArray(breakpoint, { minLength: 1, maxLength: 4, selector });
}

/** Starts afresh with these breakpoints. A restart places them before step 0, where counting begins. */
async function restartWith(session, wanted) {
  const ofKind = (chosen) => wanted.filter(({ kind }) => kind === chosen).map(({ kind, steps, ...rest }) => rest);
  await session.goto(0);
  const answers = [
    ...(await session.breakAt(...ofKind('line'))),
    ...(await session.breakIn(...ofKind('procedure'))),
    ...(await session.watch(...ofKind('data'))),
  ];
  answers.forEach(({ verified, message }) => assert.ok(verified, message));
  await session.haltAfter('restart');
}

/** Going backward, a data breakpoint stops on the near side of its change. */
function stopsOf(wanted, backward) {
  const all = wanted.flatMap(({ kind, steps }) => steps.map((step) => step - (backward && kind === 'data')));
  return [...new Set(all)].sort((a, b) => a - b);
}

/** Makes the moves, and checks each stop against the model. */
async function follow(session, model, chosen, wanted) {
  let stop = { step: 0 };
  for (const { command, frame, ...args } of chosen) {
    const from = stop.step;
    if (stop.reason === 'end' && FORWARD.includes(command)) continue; // It would finish the session.
    if (command === 'restartFrame') args.frameId = 1 + Math.min(frame, model.depths[from]);
    const goal = model.destination(from, command, args);
    const onTheWay = FORWARD.includes(command)
      ? stopsOf(wanted, false).find((step) => step > from && step <= goal)
      : stopsOf(wanted, true).findLast((step) => BACKWARD.includes(command) && step < from && step >= goal);
    stop = await session.move(command, args);
    const { step, last, next, stack, store } = model.trace[onTheWay ?? goal];
    assert.equal(stop.step, step, `${command} ${JSON.stringify(args)} from step ${from}`);
    assertHas(stop, { last, next, stack, store });
  }
}

for (const [path, variable] of subjects) {
  const [name, model] = [basename(path), new Model(path)];

  test(`any mix of moves lands in the configuration of the trace (${name})`, async (t) => {
    const session = await debug(t, path);
    const property = fc.asyncProperty(moves(model), async (chosen) => {
      await session.goto(0);
      await follow(session, model, chosen, []);
    });
    await fc.assert(property, settings);
  });

  test(`breakpoints stop at the same steps both ways (${name})`, async (t) => {
    const session = await debug(t, path);
    const property = fc.asyncProperty(breakpoints(model, variable), async (wanted) => {
      await restartWith(session, wanted);
      assert.deepEqual(await session.roundTrip(), {
        forward: stopsOf(wanted, false).filter((step) => step > 0),
        backward: stopsOf(wanted, true).filter((step) => step < model.end),
      });
    });
    await fc.assert(property, settings);
  });

  test(`no mix of moves changes where breakpoints stop (${name})`, async (t) => {
    const session = await debug(t, path);
    const property = fc.asyncProperty(breakpoints(model, variable), moves(model), async (wanted, chosen) => {
      await restartWith(session, wanted);
      await follow(session, model, chosen, wanted);
    });
    await fc.assert(property, settings);
  });
}
