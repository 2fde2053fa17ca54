import { expect, test } from 'vitest';
import { sumOfProducts } from '../../../bench/support/datapaths.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { Aig, FALSE, type Literal, not } from '../../../src/logic/aig.js';
import { swapClasses } from '../../../src/logic/arithmetic/swap-classes.js';
import { tabulate } from '../../../src/logic/tabulate.js';
import { flipInput, swapInputs } from '../../../src/logic/truth-table.js';
import { mutated, twoBuilds, words } from './support.js';

/** The bits of the number of these that are true, by a tree of ripple adders. */
function count(aig: Aig, bits: Literal[]): Literal[] {
  if (bits.length === 1) return bits;
  const halves = [bits.slice(0, bits.length >> 1), bits.slice(bits.length >> 1)].map((half) => [count(aig, half)]);
  return sumOfProducts(aig, halves, 32 - Math.clz32(bits.length), { tree: 'array', adder: 'ripple' });
}

const atLeast = (aig: Aig, word: Literal[], bound: number) =>
  word.reduce((lower, bit, i) => ((bound >> i) & 1 ? aig.and(bit, lower) : aig.or(bit, lower)), not(FALSE));

test.each([
  ['counts', {}],
  ['words', { countValues: 0 }],
  ['regrouped counts', { countValues: 40 }],
])('classes from %s agree with truth tables, in sound and faulty circuits', (_, parameters) => {
  const random = new Random(4);
  let swaps = 0;
  for (let trial = 0; trial < 36; trial++) {
    const built = trial % 4 === 0 ? { aig: new Aig(), left: [] as Literal[] } : twoBuilds(random);
    if (trial % 4 === 0) built.left = count(built.aig, words(built.aig, 14)[0]);
    const outputs = [
      ...built.left,
      atLeast(built.aig, built.left, 5),
      built.aig.xor(built.left[2], built.aig.inputs[0]),
    ];
    const { aig, roots } = trial % 3 ? mutated(built.aig, outputs, random) : { aig: built.aig, roots: outputs };
    const budget = new Budget(Infinity, 2 ** (11 + 6 * random.fraction()));
    const tables = tabulate(aig, roots);
    for (const [k, found] of swapClasses(aig, roots, { budget, parameters }).entries()) {
      const same = (other: { words: Int32Array }) => other.words.join() === tables[k].words.join();
      for (const [first, ...others] of found?.classes ?? []) {
        for (const other of others) expect(same(swapInputs(tables[k], first, other))).toBe(true);
        swaps += others.length;
      }
      if (!found?.exact) continue;
      const support = [...aig.inputs.keys()].filter((input) => !same(flipInput(tables[k], input)));
      expect(found.classes.flat().sort((a, b) => a - b)).toEqual(support);
      for (const [i, [a]] of found.classes.entries()) {
        for (const [b] of found.classes.slice(0, i)) expect(same(swapInputs(tables[k], a, b))).toBe(false);
      }
    }
  }
  expect(swaps).toBeGreaterThan(50);
});

test.each(['ripple adders', 'a carry-save tree'])('every pair of a wide majority of %s is a swap', (shape) => {
  const aig = new Aig();
  const inputs = new Random(5).shuffle(words(aig, 151)[0]);
  const terms = inputs.map((input) => [[input]]);
  const total =
    shape === 'ripple adders' ? count(aig, inputs) : sumOfProducts(aig, terms, 8, { tree: 'dadda', adder: 'sklansky' });
  const [found] = swapClasses(aig, [atLeast(aig, total, 76)], { budget: new Budget(Infinity, 5e6) });
  expect(found?.classes).toEqual([[...inputs.keys()]]);
});

test('in a sum of words, the bits of one weight can be swapped', () => {
  const aig = new Aig();
  const terms = words(aig, 24, 24, 24, 24).map((word) => [word]);
  const sum = sumOfProducts(aig, terms, 26, { tree: 'wallace', adder: 'brent-kung' });
  const found = swapClasses(aig, sum, { budget: new Budget(Infinity, 5e6) });
  expect(found[25]?.classes).toEqual(Array.from({ length: 24 }, (_, i) => [i, i + 24, i + 48, i + 72]));
});
