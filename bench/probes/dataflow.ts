// Times runs of Id programs inside one process, so that start-up and compilation are left out.
import { readFileSync } from 'node:fs';
import { loadProgram } from '../../src/dataflow/program.js';
import type { Json } from '../../src/dataflow/runtime/json.js';
import type { MachineOptions } from '../../src/dataflow/runtime/settings.js';

export interface Case {
  readonly file: string;
  readonly machine: string;
  readonly args: readonly Json[];
  readonly options?: MachineOptions;
  /** How many runs make one sample, so that a small case is timed for as long as a large one. Default 1. */
  readonly repeats?: number;
}

export interface Timing {
  /** Of one run, in the quickest sample. */
  readonly seconds: number;
  /** Tokens on Monsoon, and otherwise instructions. */
  readonly work: number;
  readonly cycles: number;
}

const ROUNDS = 4;

const cases: Case[] = JSON.parse(process.argv[2]);
const programs = await Promise.all(
  cases.map(({ file, machine }) => loadProgram({ name: file, text: readFileSync(file, 'utf8') }, { machine })),
);
const timings: Timing[] = [];
// The cases take turns, so that a slow spell of the host does not fall on one of them alone.
for (let round = 0; round < ROUNDS; round++) {
  for (const [i, { args, options, repeats = 1 }] of cases.entries()) {
    const started = performance.now();
    for (let run = 1; run < repeats; run++) programs[i].run(args, options);
    const { details, instructions, cycles } = programs[i].run(args, options);
    const seconds = (performance.now() - started) / 1000 / repeats;
    if (round === 0 || seconds < timings[i].seconds)
      timings[i] = { seconds, work: details.tokens ?? instructions, cycles };
  }
}
console.log(JSON.stringify(timings));
