import { examplePicker } from '../state/example-files.js';
import type { Example } from '../state/workspace.js';
import type { InputChange } from './stimulus.js';

const files = examplePicker(
  import.meta.glob<string>('../../../examples/{cpu,fhdl,rom}/*.{ckt,rom}', {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);

function inputs(...changes: readonly (readonly [cycle: number, name: string, value: number])[]): string {
  return JSON.stringify(changes.map(([cycle, name, value]): InputChange => ({ cycle, name, value: String(value) })));
}

export const EXAMPLES: readonly Example[] = [
  {
    title: 'A microprogrammed CPU',
    files: files('cpu/cpu.ckt', 'cpu/microcode.rom', 'cpu/gcd.rom', 'cpu/instructions.rom', 'cpu/opcodes.rom'),
    settings: {
      cycle: '23',
      reached: '31',
      inputs: inputs([0, 'a', 84], [0, 'b', 36]),
      signals: JSON.stringify(['clk', 'halted', 'result', 'bus', 'acc', 'ir', 'pc', 'control.upc', 'load_ir', 'write']),
    },
  },
  {
    title: 'A state machine and a PLA',
    files: files('fhdl/crossing.ckt'),
    settings: {
      cycle: '6',
      reached: '31',
      inputs: inputs([3, 'button', 1], [4, 'button', 0], [17, 'button', 1], [19, 'button', 0]),
    },
  },
  {
    title: 'Microcode with a branching sequencer',
    files: files('rom/branching.ckt', 'rom/branching.rom'),
    settings: { cycle: '4', reached: '15' },
  },
  {
    title: 'Microcode with next addresses',
    files: files('rom/next-address.ckt', 'rom/next-address.rom'),
    settings: { cycle: '4', reached: '15', inputs: inputs([4, 'overflow', 1]) },
  },
];
