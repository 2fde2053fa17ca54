import type { Machine } from './runtime/machine.js';

export interface MachineEntry {
  readonly name: string;
  readonly title: string;
  /** The extension of its assembly files, if it has an assembler. */
  readonly extension?: string;
  /** Whether it takes microcode. */
  readonly microcoded?: boolean;
  /** The other options that choose its code. */
  readonly choices?: readonly ('partition' | 'calls')[];
  load(): Promise<{ readonly machine: Machine }>;
}

/** Every machine. The command, the page and the tests take their lists from here, and load only what they use. */
export const MACHINES: readonly MachineEntry[] = [
  { name: 'ideal', title: 'the ideal machine', load: () => import('./ideal/machine.js') },
  {
    name: 'ttda',
    title: 'the Tagged-Token machine',
    extension: '.ttda',
    choices: ['calls'],
    load: () => import('./ttda/machine.js'),
  },
  {
    name: 'monsoon',
    title: 'Monsoon',
    extension: '.ets',
    microcoded: true,
    load: () => import('./monsoon/machine.js'),
  },
  {
    name: 'hybrid',
    title: "Iannucci's hybrid",
    extension: '.hyb',
    choices: ['partition'],
    load: () => import('./hybrid/machine.js'),
  },
  { name: 'start', title: '*T', extension: '.start', load: () => import('./start/machine.js') },
];
