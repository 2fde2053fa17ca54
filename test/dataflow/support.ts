import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { formatDiagnostic, GatefoldError } from '../../src/base/errors.js';
import { MACHINES } from '../../src/dataflow/machines.js';
import { loadProgram } from '../../src/dataflow/program.js';

export const MACHINE_NAMES = MACHINES.map(({ name }) => name);
/** The machines that have processors and a network. */
export const REAL_MACHINES = MACHINE_NAMES.filter((name) => name !== 'ideal');

export const example = (path: string) => readFileSync(new URL(`../../examples/${path}`, import.meta.url), 'utf8');

export const load = (text: string, machine: string, options = {}) =>
  loadProgram({ name: 'test.id', text }, { machine, ...options });

/** Runs a program, and requires that it leaves nothing behind. */
export async function run(text: string, machine: string, args = [], options = {}) {
  const outcome = (await load(text, machine, options)).run(args, options);
  expect(outcome.leftover).toEqual({ tokens: 0, frames: 0 });
  return outcome;
}

/** The diagnostic that an action must end with, as the command would print it. */
export async function failure(action: () => unknown) {
  try {
    await action();
  } catch (error) {
    if (error instanceof GatefoldError) return error.diagnostics.map(formatDiagnostic).join('\n');
    throw error;
  }
  throw new Error('it did not fail');
}

export const SETTINGS = [
  {},
  { pes: 2, latency: 0, order: 'fifo', bound: 1 },
  { pes: 3, latency: 7, order: 'random', placement: 'random', seed: 5 },
  { pes: 16, latency: 40, order: 'lifo' },
  { pes: 1024, latency: 1000, order: 'random', seed: 9 },
];
