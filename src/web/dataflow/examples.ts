import { examplePicker } from '../state/example-files.js';
import type { Example, Settings } from '../state/workspace.js';

const files = examplePicker(
  import.meta.glob<string>('../../../examples/id/*.id', { query: '?raw', import: 'default', eager: true }),
);

function example(title: string, name: string, settings: Settings): Example {
  return { title, files: files(`id/${name}.id`), settings };
}

export const EXAMPLES: readonly Example[] = [
  example('Fibonacci: a tree of calls', 'fibonacci', { args: '10', cycle: '24' }),
  example('Inner product, on Monsoon', 'inner-product', { args: '20', machine: 'monsoon', cycle: '300' }),
  example('Wavefront: reads that wait', 'wavefront', { args: '8', cycle: '60' }),
  example('Matrix product', 'matrix-multiply', { args: '6', cycle: '60' }),
  example('Merge sort', 'merge-sort', { args: '[5, 3, 8, 1, 9, 2, 7]', cycle: '30' }),
  example('Queens', 'queens', { args: '5', cycle: '60' }),
  example('A bounded loop', 'daxpy', { args: '40 4', cycle: '40' }),
  example('A histogram in M-structures', 'histogram', { args: '50', cycle: '60' }),
];
