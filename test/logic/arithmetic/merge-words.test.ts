import { describe, expect, test } from 'vitest';
import { type Architecture, FINAL_ADDERS, sumOfProducts, TREES } from '../../../bench/support/datapaths.js';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { Statistics } from '../../../src/base/statistics.js';
import { Aig, FALSE, type Literal } from '../../../src/logic/aig.js';
import { mergeCounters } from '../../../src/logic/arithmetic/counters.js';
import { mergeWords } from '../../../src/logic/arithmetic/merge-words.js';
import { ARITHMETIC_PARAMETERS } from '../../../src/logic/arithmetic/parameters.js';
import { WordFinder } from '../../../src/logic/arithmetic/words.js';
import { evaluate, evaluateWords } from '../../../src/logic/evaluate.js';
import { proveFalse } from '../../../src/logic/prove/portfolio.js';
import { mutated, randomDesign, tablesOf, twoBuilds, words } from './support.js';

const PLAIN: Architecture = { tree: 'dadda', adder: 'ripple' };
const differences = (aig: Aig, left: Literal[], right: Literal[]) => left.map((bit, i) => aig.xor(bit, right[i]));
const openRoots = (aig: Aig, left: Literal[], right: Literal[]) => {
  const { roots } = mergeWords(aig, differences(aig, left, right), { budget: new Budget(Infinity, 2e6) });
  return roots.filter((root) => root !== FALSE).length;
};

test('the generated datapaths multiply and add', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 60; trial++) {
    const aig = new Aig();
    const [a, b, c] = words(aig, 7, 6, 9);
    const bits = sumOfProducts(aig, [[a, b], [c]], 14, randomDesign(random));
    const [x, y, z] = [128, 64, 512].map((bound) => random.below(bound));
    const pattern = aig.inputs.map((_, i) => ((x | (y << 7) | (z << 13)) >> i) & 1);
    expect(evaluate(aig, bits, pattern).reduce((sum, bit, i) => sum + (bit << i), 0)).toBe(x * y + z);
  }
});

describe('against brute force', () => {
  test('a recovered word equals its polynomial, also in a faulty circuit', () => {
    const random = new Random(2);
    let long = 0;
    for (let trial = 0; trial < 80; trial++) {
      const built = twoBuilds(random);
      const { aig, roots } = trial % 2 ? mutated(built.aig, built.left, random) : { aig: built.aig, roots: built.left };
      const finder = new WordFinder(aig, roots, ARITHMETIC_PARAMETERS, new Budget(Infinity, 5e4));
      const word = finder.wordUnder([random.pick(finder.graph.roots.slice(-3))], trial % 3 === 0);
      if (!word) continue;
      if (word.bits.length > 2) long++;
      const values = evaluateWords(
        finder.graph.aig,
        aig.inputs.map(() => random.word()),
      );
      for (let lane = 0; lane < 32; lane++) {
        const bit = (literal: Literal) => ((values[literal >> 1] >> lane) ^ literal) & 1;
        let difference = word.bits.reduce((sum, x, place) => sum + BigInt(bit(x)) * finder.weight(place), 0n);
        for (const term of word.terms) if (term.variables.every((x) => bit(2 * x))) difference -= term.coefficient;
        expect(difference % (2n * finder.weight(0))).toBe(0n);
      }
    }
    expect(long).toBeGreaterThan(30);
  });

  test.each([
    ['words', mergeWords],
    ['counters', mergeCounters],
  ])('merging %s changes no function, whatever is mutated and wherever the budget ends', (_, merge) => {
    const random = new Random(3);
    let merges = 0;
    for (let trial = 0; trial < 60; trial++) {
      const built = twoBuilds(random);
      const miter = { aig: built.aig, roots: [...differences(built.aig, built.left, built.right), ...built.right] };
      const { aig, roots } = trial % 2 ? mutated(miter.aig, miter.roots, random) : miter;
      const merged = merge(aig, roots, { budget: new Budget(Infinity, 2 ** (8 + 8 * random.fraction())), seed: trial });
      expect(tablesOf(merged.aig, merged.roots)).toEqual(tablesOf(aig, roots));
      merges += merged.merges;
    }
    expect(merges).toBeGreaterThan(50);
  });
});

describe('beyond SAT and BDDs', () => {
  const designs = FINAL_ADDERS.filter((adder) => adder !== 'conditional').map((adder, i) => ({
    adder,
    tree: TREES[1 + (i % 3)],
    booth: i % 2 === 1,
  }));
  test.each(designs)('a*b = b*a for a $tree tree under a $adder adder', (design) => {
    const aig = new Aig();
    const [a, b] = words(aig, 16, 16);
    expect(openRoots(aig, sumOfProducts(aig, [[a, b]], 32, design), sumOfProducts(aig, [[b, a]], 32, PLAIN))).toBe(0);
  });

  test.each(['lookahead', 'kogge-stone'] as const)('a sum of 160-bit words under a %s adder', (adder) => {
    const aig = new Aig();
    const terms = words(aig, 160, 160, 160, 160).map((word) => [word]);
    const fast = sumOfProducts(aig, terms, 162, { tree: 'wallace', adder });
    expect(openRoots(aig, fast.slice(4), sumOfProducts(aig, terms.toReversed(), 162, PLAIN).slice(4))).toBe(0);
  });

  test('a truncated sum of products, fused or not', () => {
    const aig = new Aig();
    const [a, b, c, d] = words(aig, 16, 16, 16, 16);
    const products = [sumOfProducts(aig, [[d, c]], 20, PLAIN), sumOfProducts(aig, [[a, b]], 20, PLAIN)];
    const apart = sumOfProducts(aig, [[products[0]], [products[1]]], 20, { tree: 'array', adder: 'brent-kung' });
    const fused = sumOfProducts(
      aig,
      [
        [b, a],
        [c, d],
      ],
      20,
      { tree: 'wallace', adder: 'sklansky', booth: true },
    );
    expect(openRoots(aig, apart, fused)).toBe(0);
  });

  test('the upper half of a product, whose lower sums do not exist', () => {
    const aig = new Aig();
    const [a, b] = words(aig, 16, 16);
    const [left, right] = [
      [a, b],
      [b, a],
    ].map((term) => sumOfProducts(aig, [term], 32, PLAIN).slice(16));
    expect(openRoots(aig, left, right)).toBe(0);
  });

  test('a product of multiplexed operands that feeds a comparison and a multiplexer', async () => {
    const aig = new Aig();
    const [a, b, c, limit, [select]] = words(aig, 14, 14, 14, 28, 1);
    const chosen = a.map((bit, i) => aig.mux(select, bit, c[i]));
    const [left, right] = [
      [chosen, b],
      [b, chosen],
    ].map((term) => {
      const product = sumOfProducts(aig, [term], 28, { tree: 'wallace', adder: 'kogge-stone' });
      const above = product.reduce((lower, bit, i) => aig.mux(aig.xor(bit, limit[i]), bit, lower), FALSE);
      return product.map((bit, i) => aig.mux(above, limit[i], bit));
    });
    const proof = await proveFalse(aig, differences(aig, left, right), { budget: new Budget(Infinity, 3e6) });
    expect(proof.status).toBe('proved');
  });

  test('a product of products', () => {
    const aig = new Aig();
    const [a, b, c] = words(aig, 12, 12, 12);
    const times = (x: Literal[], y: Literal[]) => sumOfProducts(aig, [[x, y]], x.length + y.length, PLAIN);
    expect(openRoots(aig, times(times(a, b), c), times(c, times(b, a)))).toBe(0);
  });

  test('an interval shows the top bit of a product with a short operand to be 0', () => {
    const aig = new Aig();
    const [a, b] = words(aig, 20, 19);
    const top = sumOfProducts(aig, [[a, b]], 40, { ...PLAIN, booth: true }).slice(38);
    expect(top[1]).not.toBe(FALSE);
    expect([openRoots(aig, [top[0]], [FALSE]), openRoots(aig, [top[1]], [FALSE])]).toEqual([1, 0]);
  });

  test('the portfolio uses the engine, and refutes a fault that only one pattern shows', async () => {
    const aig = new Aig();
    const [a, b] = words(aig, 20, 20);
    const [left, right] = [
      [a, b],
      [b, a],
    ].map((term) => sumOfProducts(aig, [term], 40, PLAIN));
    const stats = new Statistics();
    const proof = await proveFalse(aig, differences(aig, left, right), { budget: Budget.of({ work: 5e6, stats }) });
    expect(proof.status).toBe('proved');
    expect(stats.engines.arithmetic.proved).toBeGreaterThan(20);
    right[30] = aig.xor(right[30], aig.andAll(aig.inputs.map((input, i) => input ^ (i % 3 ? 1 : 0))));
    expect(openRoots(aig, left, right)).toBeGreaterThan(0);
  });
});
