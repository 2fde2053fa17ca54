import { resolve } from 'node:path';
import type { Case, Timing } from '../probes/dataflow.js';
import { measureGatefold, measureProbe, succeeded } from '../support/measure.js';
import { type Figure, round, type Suite } from '../support/suite.js';

const MACHINES: readonly string[] = ['hybrid', 'start'];
const LEAST_RATIO = 0.5;
const MOST_MEGABYTES = 2048;

const WORKLOADS = [
  { name: 'fibonacci', size: 25 },
  { name: 'matrix-multiply', size: 50 },
  { name: 'wavefront', size: 250 },
  { name: 'queens', size: 8 },
];

const pathOf = (name: string): string => resolve(`examples/id/${name}.id`);

function rates(machine: string): number[] {
  const cases = WORKLOADS.map(({ name, size }): Case => ({ file: pathOf(name), machine, args: [size] }));
  const timings: Timing[] = JSON.parse(succeeded(measureProbe('dataflow', [JSON.stringify(cases)])).stdout);
  return timings.map(({ work, seconds }) => work / seconds);
}

function speed(machine: string, own: readonly number[], monsoon: readonly number[]): Figure {
  const ratios = own.map((rate, i) => rate / monsoon[i]);
  return {
    target: `${machine}: at least half as many instructions a second as Monsoon's tokens`,
    measured: `${round(Math.min(...ratios))} to ${round(Math.max(...ratios))} times as many`,
    met: Math.min(...ratios) >= LEAST_RATIO,
  };
}

function memory(machine: string): Figure {
  const options = ['--machine', machine, '--pes', '1024', '--latency', '10', '--json'];
  const runs = WORKLOADS.map(({ name, size }) =>
    succeeded(measureGatefold(['run', pathOf(name), String(size), ...options])),
  );
  const peak = Math.max(...runs.map(({ peakMegabytes }) => peakMegabytes));
  return {
    target: `${machine}: 1,024 processors fit in 2 GB`,
    measured: `${round(peak)} MB at most`,
    met: peak <= MOST_MEGABYTES,
  };
}

export const suite: Suite = {
  title: 'The hybrid machine and *T',
  method:
    "Each rate is the best of three runs of an example on one processor, without start-up or compilation. The peer is Gatefold's " +
    "own Monsoon. *T's instructions are those of all three processors of a node. Memory is the peak of a whole `gatefold run`.",
  async run(): ReturnType<Suite['run']> {
    const [monsoon, ...ours] = ['monsoon', ...MACHINES].map(rates);
    const table = {
      caption: 'Millions a second: tokens on Monsoon, and otherwise instructions',
      header: ['program', 'monsoon', ...MACHINES],
      rows: WORKLOADS.map(({ name, size }, i) => [
        `${name} ${size}`,
        ...[monsoon, ...ours].map((row) => round(row[i] / 1e6)),
      ]),
    };
    return {
      figures: [...MACHINES.map((machine, i) => speed(machine, ours[i], monsoon)), ...MACHINES.map(memory)],
      tables: [table],
    };
  },
};
