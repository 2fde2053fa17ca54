import type { Block, Decomposition } from '../../src/synthesis/index.js';

/**
 * Table 1 of Sawada, Yamashita and Nagoya, "Restricted Simple Disjunctive Decompositions Based on Grouping Symmetric
 * Variables". For the widest output of each MCNC circuit: its number, its inputs, and the sizes of its XOR, AND,
 * symmetric and other blocks, with a count in brackets where there are several.
 */
export const PAPER_TABLE: Readonly<Record<string, string>> = {
  C880: '24 45 0 2,4 0 41',
  apex1: '23 39 0 5,6 0 30',
  apex2: '1 36 0 2(4),3 0 30',
  apex3: '8 45 0 2(3) 0 42',
  apex5: '77 25 0 4,6,11 0 7',
  apex6: '3 24 0 2(2) 0 22',
  apex7: '4 24 0 3,7 0 16',
  cordic: '1 23 4(2) 2,3 3(3) 8',
  count: '16 20 2 16 0 4',
  cps: '1 22 0 5 3 16',
  dalu: '2 47 0 2(2),14(2) 3 17',
  des: '65 19 2(6) 3 0 11',
  duke2: '7 18 0 0 0 18',
  frg2: '135 25 0 2(5),3(2),4 0 13',
  misex2: '10 14 0 2,3,7 0 5',
  o64: '1 130 0 2(65),65 0 0',
  pdc: '30 13 0 3 0 11',
  seq: '6 38 0 2(2),3 0 34',
  spla: '1 16 0 2(2),14 0 0',
  t481: '1 16 2(5) 2(10) 0 0',
  term1: '8 20 2 2(6),4,5,6 0 0',
  too_large: '1 36 0 2(4),3 0 30',
  vda: '15 17 0 0 0 17',
  vg2: '2 25 0 2 0 24',
  x4: '26 15 0 3,5 0 9',
};

/** Why the public files of two circuits give another row. */
export const DIFFERENCES: Readonly<Record<string, string>> = {
  pdc: "The file has don't-cares. Its output 30 has 16 inputs, and three of them can be dropped within the don't-cares, so the paper's 13 inputs fit another completion.",
  vg2: 'The blocks are the same. The one output with 25 inputs is the fourth in this file.',
};

function sizes(blocks: readonly Block[]): string {
  const all = blocks.map(({ size }) => size).sort((a, b) => a - b);
  const parts = [...new Set(all)].map((size) => {
    const count = all.filter((other) => other === size).length;
    return count > 1 ? `${size}(${count})` : size;
  });
  return parts.join(',') || '0';
}

/** The first widest output, in the form of the paper's table. */
export function widestRow({ outputs }: Decomposition): string {
  const widest = outputs.reduce((a, b) => (b.support.length > a.support.length ? b : a));
  const columns = ['xor', 'and', 'symmetric', 'prime'].map((column) =>
    sizes(widest.blocks.filter(({ kind, symmetric }) => (symmetric ? 'symmetric' : kind) === column)),
  );
  return [outputs.indexOf(widest) + 1, widest.support.length, ...columns].join(' ');
}
