// Where moves and breakpoints should stop, worked out from a forward trace alone.

import { isDeepStrictEqual } from 'node:util';
import { graphs, trace } from './binary.js';

export class Model {
  constructor(program) {
    this.trace = trace(program);
    this.end = this.trace.length - 1;
    this.procedures = graphs(program);
    this.steps = this.trace.map(({ step }) => step);
    this.depths = this.trace.map(({ stack }) => stack.filter((entry) => /^(un)?call/.test(entry)).length);
    const blocks = this.procedures.flatMap((procedure) => procedure.blocks);
    this.blocks = new Map(blocks.map((block) => [block.label, block]));
  }

  /** The step at which a move from step `from` ends when no breakpoint is set. */
  destination(from, command, args) {
    const depth = this.depths[from];
    const first = (direction, accepts) => {
      let step = from + direction;
      while (step > 0 && step < this.end && !accepts(this.depths[step])) step += direction;
      return this.#clamp(step);
    };
    const direction = /Back|reverse/.test(command) ? -1 : 1;
    if (args.granularity === 'instruction') return this.#clamp(from + direction);
    if (args.granularity === 'line' && !command.endsWith('Out')) return this.#byLine(from, command, direction);
    switch (command) {
      case 'stepIn':
      case 'janus/stepBackIn':
        return this.#clamp(from + direction);
      case 'next':
      case 'stepBack':
        return first(direction, (other) => other <= depth);
      case 'stepOut':
      case 'janus/stepBackOut':
        return first(direction, (other) => other < depth);
      case 'continue':
      case 'reverseContinue':
        return first(direction, () => false);
      case 'janus/goto':
        return this.#clamp(args.step);
      case 'restartFrame':
        return this.depths.findLastIndex((other, step) => step <= from && other < args.frameId - 1) + 1;
      default:
        throw new Error(`${command} is not a move`);
    }
  }

  /** Forward, the first step on another line. Backward, the first step of the line before. */
  #byLine(from, command, direction) {
    const onward = (step) => this.destination(step, command, {});
    const block = (step) => this.blocks.get(this.trace[step].next);
    const isSameLine = (a, b) => this.depths[a] === this.depths[b] && block(a).line === block(b).line;
    const hasRunLine = block(from).text === 'stop';
    let step = onward(from);
    while (!hasRunLine && isSameLine(step, from) && onward(step) !== step) step = onward(step);
    while (direction < 0 && step > 0 && isSameLine(onward(step), step)) step = onward(step);
    return step;
  }

  #clamp(step) {
    return Math.min(Math.max(step, 0), this.end);
  }

  /** The blocks that have a place of their own in the text, unlike the two at an `iterate`'s `end`. */
  get writtenBlocks() {
    const written = this.procedures.filter(({ inverse }) => !inverse).flatMap(({ blocks }) => blocks.slice(1, -1));
    const isShared = (a) => written.some((b) => a !== b && a.line === b.line && a.column === b.column);
    return written.filter((block) => !isShared(block));
  }

  /** The steps just before the block at a position, or before its inverse. */
  stepsBefore({ line, column }) {
    return this.steps.filter((step) => {
      const block = this.blocks.get(this.trace[step].next);
      return block.text !== 'stop' && block.line === line && block.column === column;
    });
  }

  /** The steps at which a procedure or its inverse has just begun. */
  stepsEntering(name) {
    const starts = this.procedures.filter((procedure) => procedure.name === name).map(({ blocks }) => blocks[0].label);
    return this.steps.filter((step) => starts.includes(this.trace[step].last));
  }

  /** The steps just after a change to a variable, or to any cell of it. */
  stepsChanging(place) {
    const part = (step) =>
      Object.entries(this.trace[step].store).filter(([name]) => name === place || name.startsWith(`${place}[`));
    return this.steps.filter((step) => step > 0 && !isDeepStrictEqual(part(step), part(step - 1)));
  }

  /** Every variable, row and cell that is ever non-zero. */
  get places() {
    const names = this.trace.flatMap(({ store }) => Object.keys(store));
    return [...new Set(names.flatMap((name) => [name, name.replace(/\[\d+\]$/, ''), name.replace(/\[.*/, '')]))];
  }
}
