import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import { evaluate } from '../../../src/logic/evaluate.js';
import { ENGINES } from '../../../src/logic/prove/engines/list.js';
import { buildMiter, circuitMiter } from '../../../src/logic/prove/miter.js';
import { proveMiter } from '../../../src/logic/prove/portfolio.js';
import { tableToAig, tabulate } from '../../../src/logic/tabulate.js';
import { byXors, graphWith, multiplier, randomLiterals, range } from '../support.js';

const INPUTS = 11;

/** Functions against rebuilt copies, some changed on one row, which may be a don't-care; with the right statuses. */
function randomCase(seed: number) {
  const random = new Random(seed);
  const aig = graphWith(INPUTS);
  const literals = randomLiterals(random, aig, 45);
  const rebuilt = (literal: number) => tableToAig(tabulate(aig, [literal])[0], aig, aig.inputs);
  const comparisons = literals.slice(-6).map((literal) => {
    const row = aig.andAll(aig.inputs.map((input) => input ^ random.below(2)));
    const care = random.pick([1, 1, row ^ 1, random.pick(literals)]);
    const right = { literal: aig.xor(rebuilt(literal), random.pick([0, row])), care: random.pick([1, rebuilt(care)]) };
    return { left: { literal, care }, right };
  });
  const dontCares = seed % 3 === 0 ? 'same' : 'skip';
  const expected = comparisons.map(({ left, right }) => {
    const [a, careA, b, careB] = tabulate(aig, [left.literal, left.care, right.literal, right.care]).map(
      (t) => t.words,
    );
    const differs = (i: number) =>
      ((a[i] ^ b[i]) & careA[i] & careB[i]) !== 0 || (dontCares === 'same' && careA[i] !== careB[i]);
    return range(a.length).some(differs) ? 'refuted' : 'proved';
  });
  return { miter: buildMiter(aig, comparisons, dontCares), expected };
}

/** The number of roots decided, each of which must be right. */
function checked({ miter, expected }, proof) {
  for (const [root, verdict] of proof.roots.entries()) {
    expect([expected[root], 'undecided']).toContain(verdict.status);
    if (verdict.status === 'refuted') expect(evaluate(miter.aig, [miter.roots[root]], verdict.pattern)).toEqual([1]);
  }
  const statuses = proof.roots.map(({ status }) => status);
  expect(proof.status).toBe(['refuted', 'undecided', 'proved'].find((status) => statuses.includes(status)));
  return statuses.filter((status) => status !== 'undecided').length;
}

const CASES = range(16).map(randomCase);
const COMPLETE = ['exhaustive', 'sat', 'bdd'];

test.each(ENGINES)('$name alone agrees with truth tables, wherever the budget ends', async (engine) => {
  for (const [seed, sample] of CASES.entries()) {
    let proof = { roots: [] };
    for (let work = 1; work < 100_000; work *= 3) {
      const engines = [{ ...engine, share: () => 1 }];
      proof = await proveMiter(sample.miter, { engines, each: true, seed, budget: Budget.of({ work: work + seed }) });
      if (checked(sample, proof) === sample.expected.length) break;
    }
    const statuses = proof.roots.map(({ status }) => status);
    if (COMPLETE.includes(engine.name)) expect(statuses).toEqual(sample.expected);
    if (engine.name === 'fraig')
      for (const [k, status] of sample.expected.entries()) if (status === 'proved') expect(statuses[k]).toBe(status);
  }
});

test('the portfolio decides each root, and is never wrong when cut short', async () => {
  const engines = ENGINES.filter(({ name }) => name !== 'exhaustive');
  expect(new Set(CASES.flatMap(({ expected }) => expected)).size).toBe(2);
  for (const sample of CASES) {
    const budget = new Budget();
    expect(checked(sample, await proveMiter(sample.miter, { engines, each: true, budget }))).toBe(6);
    for (const part of range(16)) {
      const cut = Budget.of({ work: (budget.stats.work * part) / 16 });
      checked(sample, await proveMiter(sample.miter, { engines, each: part % 2 === 0, budget: cut }));
    }
  }
});

test('takes the same route for the same seed, and books all its work', async () => {
  const miter = circuitMiter(multiplier(14, byXors), multiplier(14, byXors, true));
  const engines = ENGINES.filter(({ name }) => name !== 'arithmetic');
  const run = async () => {
    const budget = Budget.of({ work: 200_000 });
    const { roots } = await proveMiter(miter, { budget, engines });
    const rows = Object.values(budget.stats.engines);
    expect(rows.reduce((sum, { work }) => sum + work, 0)).toBeCloseTo(budget.stats.work);
    expect(budget.stats.work).toBeLessThan(220_000);
    return { roots, rows: rows.map(({ work, proved }) => [work, proved]) };
  };
  expect(await run()).toEqual(await run());
});

test('refuses a counterexample that refutes nothing', async () => {
  const aig = graphWith(2);
  const liar = { name: 'liar', share: () => 1, run: (goals) => goals.refute([0, 1]) };
  await expect(proveMiter({ aig, roots: [aig.andAll(aig.inputs)] }, { engines: [liar] })).rejects.toThrow(
    'refutes nothing',
  );
});
