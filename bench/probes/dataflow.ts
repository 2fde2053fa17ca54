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
}

export interface Timing {
  /** The least of three runs. */
  readonly seconds: number;
  /** Tokens on Monsoon, and otherwise instructions. */
  readonly work: number;
  readonly cycles: number;
}

const cases: Case[] = JSON.parse(process.argv[2]);
const timings: Timing[] = [];
for (const { file, machine, args, options } of cases) {
  const program = await loadProgram({ name: file, text: readFileSync(file, 'utf8') }, { machine });
  const runs = Array.from({ length: 3 }, (): Timing => {
    const started = performance.now();
    const { details, instructions, cycles } = program.run(args, options);
    return { seconds: (performance.now() - started) / 1000, work: details.tokens ?? instructions, cycles };
  });
  timings.push(runs.reduce((best, run) => (run.seconds < best.seconds ? run : best)));
}
console.log(JSON.stringify(timings));
