import { examplePicker } from '../state/example-files.js';
import type { Example, Settings } from '../state/workspace.js';

const files = examplePicker(
  import.meta.glob<string>('../../../examples/{id,monsoon,start}/*', { query: '?raw', import: 'default', eager: true }),
);

function example(title: string, name: string, settings: Settings): Example {
  return { title, files: files(`id/${name}.id`), settings };
}

export const EXAMPLES: readonly Example[] = [
  example('Fibonacci: a tree of calls', 'fibonacci', { args: '10', cycle: '32' }),
  example('Inner product, on Monsoon', 'inner-product', { args: '20', machine: 'monsoon', cycle: '412' }),
  example('Wavefront: reads that wait', 'wavefront', { args: '8', cycle: '60' }),
  example('Matrix product, on the Tagged-Token machine', 'matrix-multiply', {
    args: '4',
    machine: 'ttda',
    pes: '2',
    cycle: '300',
  }),
  example('Merge sort, on *T', 'merge-sort', {
    args: '[5, 3, 8, 1, 9, 2, 7]',
    machine: 'start',
    pes: '2',
    cycle: '200',
  }),
  example('Queens, on the hybrid', 'queens', { args: '5', machine: 'hybrid', pes: '2', cycle: '300' }),
  example('A bounded loop', 'daxpy', { args: '40 4', cycle: '40' }),
  example('A histogram in M-structures', 'histogram', { args: '50', cycle: '60' }),
  {
    title: 'Monsoon assembly, with microcode',
    files: files('monsoon/race.ets', 'monsoon/race.rom'),
    settings: { args: '5', cycle: '12' },
  },
  { title: '*T assembly', files: files('start/fibonacci.start'), settings: { args: '8', pes: '2', cycle: '60' } },
];
