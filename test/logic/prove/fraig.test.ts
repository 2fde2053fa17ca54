import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import type { Aig } from '../../../src/logic/aig.js';
import { ConeWalker } from '../../../src/logic/cone.js';
import { evaluate } from '../../../src/logic/evaluate.js';
import { Fraig } from '../../../src/logic/prove/fraig.js';
import { circuitMiter } from '../../../src/logic/prove/miter.js';
import { sweep } from '../../../src/logic/prove/sweep.js';
import { patternOf } from '../../../src/logic/sat/solver.js';
import { tabulate } from '../../../src/logic/tabulate.js';
import { byMuxes, byXors, graphWith, multiplier, randomLiterals, range } from '../support.js';

const functionsOf = (aig: Aig, literals: readonly number[]) => tabulate(aig, literals).map(({ words }) => words.join());

/** Random logic, with wide products among it that random patterns take for constants. */
function trickyLogic(random: Random, aig: Aig) {
  const literals = randomLiterals(random, aig, 60);
  for (const _ of range(25)) {
    const rare = aig.andAll(random.shuffle(aig.inputs.map((input) => input ^ Number(random.below(8) === 0))));
    literals.push(aig.xor(random.pick(literals), rare));
  }
  return literals;
}

test.each([
  [{}, true],
  [{ cutLeaves: 0, randomBlocks: 1, signatureMegabytes: 0 }, true],
  [{ window: 0, randomBlocks: 1, cutLeaves: 16 }, false],
  [{ window: 6, conflicts: 1, cutLeaves: 4 }, false],
])('keeps every function as logic is added and dropped, with %j', (options, canonical) => {
  for (const seed of range(12)) {
    const random = new Random(seed);
    const fraig = new Fraig({ conflicts: 1e6, ...options, seed });
    for (const _ of range(11)) fraig.addInput();
    let kept = [];
    for (const _ of range(4)) {
      const source = graphWith(11);
      const literals = trickyLogic(random, source);
      const images = new ConeWalker(source).copy(literals, fraig, (position) => fraig.inputs[position]);
      expect(functionsOf(fraig, images)).toEqual(functionsOf(source, literals));
      kept.push(...images);
      if (canonical) expect(new Set(kept).size).toBe(new Set(functionsOf(fraig, kept)).size);
      fraig.truncate(fraig.size - random.below(fraig.andCount >> 1));
      kept = kept.filter((literal) => literal >> 1 < fraig.size);
    }
    fraig.dispose();
  }
});

test('stays canonical through more counterexamples than its signatures hold', () => {
  const random = new Random(1);
  const fraig = new Fraig({ randomBlocks: 1, signatureMegabytes: 0, candidates: 500 });
  const inputs = range(20).map(() => fraig.addInput());
  const rows = range(250).map(() => inputs.map((input) => input ^ random.below(2)));
  const first = rows.map((row) => fraig.andAll(row));
  expect(rows.map((row) => fraig.andAll(random.shuffle(row)))).toEqual(first);
  expect(new Set(first).size).toBe(250);
  expect(fraig.counts().refuted).toBeGreaterThan(1000);
});

test('compares literals as their truth tables do', () => {
  const random = new Random(2);
  const fraig = new Fraig({ window: 0, cutLeaves: 0 });
  for (const _ of range(4)) fraig.addInput();
  const literals = [0, ...randomLiterals(random, fraig, 120)];
  const seen = { proved: 0, refuted: 0 };
  for (const _ of range(1500)) {
    const [a, b] = [random.pick(literals), random.pick(literals) ^ random.below(2)];
    const equal = new Set(functionsOf(fraig, [a, b])).size === 1;
    const status = fraig.compare(a, b, { window: Infinity });
    expect(status).toBe(equal ? 'proved' : 'refuted');
    expect([fraig.lookAlike(a, b), fraig.representative(a) === fraig.representative(b)]).toEqual([equal, equal]);
    if (!equal) expect(evaluate(fraig, [a, b], patternOf(fraig, fraig.counterexample())).sort()).toEqual([0, 1]);
    seen[status]++;
  }
  expect(seen.proved).toBeGreaterThan(20);
});

test('sweeps to the same functions wherever the budget ends', () => {
  const aig = graphWith(11);
  const roots = trickyLogic(new Random(5), aig);
  const sizes = new Set();
  for (let work = 0; work < 2000; work += 20) {
    const swept = sweep(aig, roots, { budget: Budget.of({ work }) });
    expect(functionsOf(swept.aig, swept.roots)).toEqual(functionsOf(aig, roots));
    sizes.add(swept.aig.size);
  }
  expect(sizes.size).toBeGreaterThan(3);
});

test('proves multipliers with different adder cells mostly by cuts', () => {
  const { aig, roots } = circuitMiter(multiplier(24, byXors), multiplier(24, byMuxes));
  const swept = sweep(aig, roots);
  expect(new Set(swept.roots)).toEqual(new Set([0]));
  expect(swept.counts.provedByCut).toBeGreaterThan(5 * swept.counts.provedBySat);
});

test('gives a simulated pattern on which a literal is true', () => {
  const random = new Random(7);
  const fraig = new Fraig();
  for (const _ of range(11)) fraig.addInput();
  for (const literal of [0, ...trickyLogic(random, fraig)].flatMap((literal) => [literal, literal ^ 1])) {
    const pattern = fraig.witness(literal);
    expect(pattern && evaluate(fraig, [literal], pattern)).toEqual(literal === 0 ? undefined : [1]);
  }
});
