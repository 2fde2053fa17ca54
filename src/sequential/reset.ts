import type { Budget } from '../base/budget.js';
import { GatefoldError } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { type Ports, plainName } from './ports.js';
import { Runner, wordOf } from './runner.js';
import type { System, Trace } from './system.js';

export const MAX_RESET_CYCLES = 10_000;

/** So many cycles in which these inputs have these levels, and the others are 0. None if no input is named. */
export function resetSequence({ inputs }: Ports, levels: Readonly<Record<string, 0 | 1>>, cycles: number): Trace {
  if (!Number.isInteger(cycles) || cycles < 1 || cycles > MAX_RESET_CYCLES) {
    throw new GatefoldError(`a reset lasts from 1 to ${MAX_RESET_CYCLES} cycles, not ${cycles}`);
  }
  const names = inputs.map(({ name }) => name);
  const vector = Uint8Array.from(inputs, ({ isClock }) => Number(isClock));
  for (const [name, level] of Object.entries(levels)) {
    const at = names.includes(name) ? names.indexOf(name) : names.map(plainName).indexOf(plainName(name));
    if (at < 0)
      throw new GatefoldError(`there is no input '${name}' to serve as a reset`, { hint: didYouMean(name, names) });
    if (inputs[at].isClock) throw new GatefoldError(`'${name}' is a clock, so it cannot serve as a reset`);
    vector[at] = level;
  }
  return Object.keys(levels).length > 0 ? Array.from({ length: cycles }, () => vector) : [];
}

/** A product that starts where a sequence leaves it; undefined if it does not settle on the way. */
export function startingAfter(product: System, sequence: Trace, budget: Budget): System | undefined {
  if (sequence.length === 0) return product;
  const runner = new Runner(product, budget);
  for (const inputs of sequence) {
    runner.inputs.set(Array.from(inputs, (level) => -level));
    runner.evaluate();
    if (wordOf(runner.values, product.bad[product.bad.length - 1]) !== 0) return undefined;
    runner.advance();
  }
  return { ...product, state: product.state.map((bit, i) => ({ ...bit, initial: runner.state[i] ? 1 : 0 })) };
}
