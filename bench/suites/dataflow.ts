import { resolve } from 'node:path';
import type { MachineOptions } from '../../src/dataflow/runtime/settings.js';
import type { Case, Timing } from '../probes/dataflow.js';
import { measureProbe, succeeded } from '../support/measure.js';
import { type Figure, round, type Suite } from '../support/suite.js';

/** Culler and Papadopoulos, "The Explicit Token Store", section 5. */
const HARDWARE_RATE = 10e6;
const MACHINES: readonly string[] = ['ideal', 'ttda', 'monsoon'];

interface Workload {
  readonly name: string;
  readonly args: readonly number[];
  readonly options?: MachineOptions;
}

const WORKLOADS: readonly Workload[] = [
  { name: 'fibonacci', args: [25] },
  { name: 'matrix-multiply', args: [50] },
  { name: 'wavefront', args: [250] },
  { name: 'queens', args: [8] },
];

function time(machine: string, workloads: readonly Workload[]): Timing[] {
  const cases = workloads.map(
    ({ name, ...rest }): Case => ({ file: resolve(`examples/id/${name}.id`), machine, ...rest }),
  );
  return JSON.parse(succeeded(measureProbe('dataflow', [JSON.stringify(cases)])).stdout);
}

const rate = ({ work, seconds }: Timing): number => work / seconds;
const cost = (timing: Timing, base: Timing): number => rate(base) / rate(timing);

function growth(machine: string): Figure {
  const sizes: Workload[] = [
    { name: 'matrix-multiply', args: [28] },
    { name: 'matrix-multiply', args: [61] },
    { name: 'fibonacci', args: [21] },
    { name: 'fibonacci', args: [26] },
  ];
  const [fewLoops, manyLoops, fewCalls, manyCalls] = time(machine, sizes);
  const ratios = [10 * cost(manyLoops, fewLoops), 10 * cost(manyCalls, fewCalls)];
  return {
    target: `${machine}: ten times the work costs at most twelve times the time`,
    measured: `${round(ratios[0])} times for matrix multiply, ${round(ratios[1])} for Fibonacci`,
    met: Math.max(...ratios) <= 12,
  };
}

/** The list program is one long chain, so nearly every processor is idle, and nothing hides the latency. */
function idleness(machine: string): Figure {
  const settings = [{ pes: 4 }, { pes: 1024 }, { pes: 4, latency: 100 }, { pes: 4, latency: 1_000_000 }];
  const [few, many, near, far] = time(
    machine,
    settings.map((options) => ({ name: 'lists', args: [10_000], options: { ...options, bound: 4 } })),
  );
  const ratios = [many.seconds / few.seconds, far.seconds / near.seconds];
  return {
    target: `${machine}: idle processors and long latencies cost no host time (under twice as long)`,
    measured: `${round(ratios[0])} times for 256 times the processors; ${round(ratios[1])} times for ${round(far.cycles / near.cycles)} times the cycles`,
    met: Math.max(...ratios) < 2,
  };
}

export const suite: Suite = {
  title: 'Dataflow machines',
  method:
    'Each figure is the least of three runs of an example in one process, without start-up or compilation. No other ' +
    'simulator of these machines is public, so the peer is the Monsoon processor itself, at its published rate.',
  async run(): ReturnType<Suite['run']> {
    const rates = MACHINES.map((machine) => time(machine, WORKLOADS).map(rate));
    const monsoon = rates[MACHINES.indexOf('monsoon')];
    const speed: Figure = {
      target: "one simulated Monsoon processor passes the real one's 10 million tokens a second",
      measured: `${round(Math.min(...monsoon) / HARDWARE_RATE)} to ${round(Math.max(...monsoon) / HARDWARE_RATE)} times its rate`,
      met: Math.min(...monsoon) > HARDWARE_RATE,
    };
    const table = {
      caption: 'Millions a second on one processor: tokens on Monsoon, and otherwise instructions',
      header: ['program', ...MACHINES],
      rows: WORKLOADS.map(({ name, args }, i) => [
        `${name} ${args.join(' ')}`,
        ...rates.map((row) => round(row[i] / 1e6)),
      ]),
    };
    return { figures: [speed, ...MACHINES.map(growth), ...MACHINES.slice(1).map(idleness)], tables: [table] };
  },
};
