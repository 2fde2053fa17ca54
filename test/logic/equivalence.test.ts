import { expect, it } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Random } from '../../src/base/random.js';
import type { Aig } from '../../src/logic/aig.js';
import { checkEquivalence } from '../../src/logic/equivalence/circuits.js';
import { sweep } from '../../src/logic/equivalence/sweep.js';
import { evaluate } from '../../src/logic/evaluate.js';
import { loadSolver } from '../../src/logic/sat/aig-solver.js';
import { tableToAig, tabulate } from '../../src/logic/tabulate.js';
import { countOnes } from '../../src/logic/truth-table.js';
import { circuitOf, graphWith, randomLiterals, range } from './support.js';

type Adder = (aig: Aig, a: number, b: number, c: number) => number[];
const byXors: Adder = (g, a, b, c) => [g.xor(g.xor(a, b), c), g.or(g.and(a, b), g.and(c, g.xor(a, b)))];
const byMuxes: Adder = (g, a, b, c) => [g.xor(a, g.xor(b, c)), g.mux(a, g.or(b, c), g.and(b, c))];

function multiplier(width: number, adder: Adder, commuted = false) {
  const aig = graphWith(2 * width);
  const halves = [aig.inputs.slice(0, width), aig.inputs.slice(width)];
  const [a, b] = commuted ? halves.reverse() : halves;
  const sum = range(2 * width).map(() => 0);
  for (const i of range(width)) {
    let carry = 0;
    for (const j of range(width)) [sum[i + j], carry] = adder(aig, sum[i + j], aig.and(a[i], b[j]), carry);
    sum[i + width] = carry;
  }
  return circuitOf(aig, sum);
}

it.each([3, 8, 20])(
  'proves two %i-bit multipliers equal, and finds the one row on which a third differs',
  async (width) => {
    const [a, b] = [multiplier(width, byXors), multiplier(width, byMuxes)];
    expect(await checkEquivalence(a, b)).toEqual({ verdict: 'equivalent' });
    const pattern = range(2 * width).map((i) => Number(i % 3 === 0));
    const row = b.aig.andAll(b.aig.inputs.map((input, i) => input ^ pattern[i] ^ 1));
    const literals = b.outputs.map(({ literal }, k) => (k === width ? b.aig.xor(literal, row) : literal));
    expect(await checkEquivalence(a, circuitOf(b.aig, literals))).toEqual({
      verdict: 'different',
      output: width,
      pattern,
    });

    const unspecified = circuitOf(
      b.aig,
      literals,
      literals.map(() => row ^ 1),
    );
    expect(await checkEquivalence(a, unspecified)).toEqual({ verdict: 'equivalent' });
    expect(await checkEquivalence(a, unspecified, { dontCares: 'same' })).toMatchObject({ output: 0, pattern });
  },
);

it('is undecided when the time runs out', async () => {
  const result = await checkEquivalence(multiplier(24, byXors), multiplier(24, byXors, true), { timeout: 0.3 });
  expect(result).toEqual({ verdict: 'undecided' });
});

it('refuses circuits with different ports', async () => {
  await expect(checkEquivalence(multiplier(2, byXors), multiplier(3, byXors))).rejects.toThrow('4 inputs');
});

it('sweeps random miters to the answer of their truth tables', async () => {
  const newSolver = await loadSolver();
  for (const seed of range(40)) {
    const random = new Random(seed);
    const aig = graphWith(13);
    const f = randomLiterals(random, aig, 40).at(-1);
    const rare = seed & 1 ? aig.andAll(aig.inputs.map((input) => input ^ random.below(2))) : 0;
    const root = aig.xor(aig.or(f, rare), tableToAig(tabulate(aig, [f])[0], aig, aig.inputs));
    const result = sweep({ aig, roots: [root] }, { newSolver, random, budget: new Budget(), conflicts: 10_000 });
    if (countOnes(tabulate(aig, [root])[0]) === 0) expect(result).toMatchObject({ roots: [0] });
    else expect(evaluate(aig, [root], result.pattern)).toEqual([1]);
  }
});
