import { examplePicker } from '../state/example-files.js';
import type { Example } from '../state/workspace.js';

const files = examplePicker(
  import.meta.glob<string>('../../../examples/{adder4.bench,cells.lib,mapped-adder.v}', {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);

const EXPRESSIONS = `# One output a line. Neighbours are
# ANDed, + is OR, ^ is XOR, ' is NOT.

# XORs of the inputs hide a symmetry.
mask = (ab + cd) ^ e ^ g
hidden = ac' + bc' + bd' + ab'd + a'cd'

# Turning or flipping the ring leaves
# this alone, but no single swap does.
ring = ab + bc + cd + de + ea

# A vote, unless it is vetoed.
vote = (ab + ac + bc)(d' + e)
`;

const MINTERMS = `# A segment of a decimal display.
# d(...) lists the rows that never occur.
top(w,x,y,z) = m(0,2,3,5-9) + d(10-15)
prime(w,x,y,z) = m(2,3,5,7,11,13)
`;

export const EXAMPLES: readonly Example[] = [
  { title: 'Expressions', files: [{ name: 'functions.expr', text: EXPRESSIONS }], settings: {} },
  { title: "Minterms and don't-cares", files: [{ name: 'digits.expr', text: MINTERMS }], settings: {} },
  { title: 'A four-bit adder', files: files('adder4.bench'), settings: { output: 's2' } },
  { title: 'A Liberty library', files: files('cells.lib'), settings: { cell: 'AOI22' } },
  { title: 'Verilog mapped to that library', files: files('mapped-adder.v', 'cells.lib'), settings: {} },
];
