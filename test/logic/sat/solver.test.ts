import { Cadical, loadCadical } from 'cadical-wasm';
import { expect, test } from 'vitest';
import { Budget } from '../../../src/base/budget.js';
import { Random } from '../../../src/base/random.js';
import type { Aig } from '../../../src/logic/aig.js';
import { evaluate } from '../../../src/logic/evaluate.js';
import { Solver } from '../../../src/logic/sat/solver.js';
import { tabulate } from '../../../src/logic/tabulate.js';
import { graphWith, randomLiterals, range } from '../support.js';

/** Whether some row of the truth tables makes all the literals true. */
function possible(aig: Aig, literals: readonly number[]) {
  const tables = tabulate(aig, [1, ...literals]);
  return tables[0].words.some((_, i) => tables.reduce((all, { words }) => all & words[i], -1) !== 0);
}

/** Random clauses and parities, near the threshold between satisfiable and not. */
function randomClauses(aig: Aig, random: Random, ratio: number) {
  const literal = () => random.pick(aig.inputs) ^ random.below(2);
  const term = () => (random.below(12) === 0 ? aig.xor(literal(), literal()) : literal());
  return range(Math.round(ratio * aig.inputs.length)).map(() => [term(), term(), term()]);
}

const SETTINGS = [
  {},
  { firstWindow: 1 },
  { firstWindow: 2, justifyingConflicts: 0 },
  { firstWindow: 5, justifyingConflicts: 2, recycleVariables: 20, recycleQueries: 3 },
];

test.each(SETTINGS)('agrees with truth tables on a graph that grows and shrinks, with %j', (settings) => {
  const seen = { satisfiable: 0, unsatisfiable: 0 };
  for (const seed of range(25)) {
    const random = new Random(seed);
    const aig = graphWith(2 + (seed % 8));
    const solver = new Solver(aig, { ...settings, seed });
    let literals = [0, ...randomLiterals(random, aig, 40)];
    for (const query of range(40)) {
      if (query % 10 === 9) {
        aig.truncate(aig.size - random.below(aig.andCount));
        literals = literals.filter((literal) => literal >> 1 < aig.size).concat(randomLiterals(random, aig, 30));
      }
      const assumptions = range(random.below(5)).map(() => random.pick(literals) ^ random.below(2));
      const status = solver.solve(assumptions, { random: query % 3 === 0 });
      expect(status).toBe(possible(aig, assumptions) ? 'satisfiable' : 'unsatisfiable');
      seen[status]++;
      if (status === 'satisfiable') {
        for (const goal of assumptions) expect(possible(aig, [...solver.model(), goal ^ 1])).toBe(false);
        expect(possible(aig, [...solver.model()])).toBe(true);
      } else {
        expect(assumptions).toEqual(expect.arrayContaining([...solver.core()]));
        expect(possible(aig, [...solver.core()])).toBe(false);
      }
    }
    solver.dispose();
  }
  expect(Math.min(seen.satisfiable, seen.unsatisfiable)).toBeGreaterThan(200);
});

test.each(SETTINGS)('keeps constraints until it is reset, with %j', (settings) => {
  for (const seed of range(30)) {
    const random = new Random(seed);
    const aig = graphWith(8);
    const literals = [0, ...randomLiterals(random, aig, 50)];
    const some = (count: number) => range(count).map(() => random.pick(literals) ^ random.below(2));
    const solver = new Solver(aig, settings);
    const required = [];
    for (const _ of range(14)) {
      const [clause, assumptions] = [some(1 + random.below(3)), some(random.below(3))];
      solver.constrain(clause);
      required.push(aig.orAll(clause));
      const all = [...required, ...assumptions];
      const status = solver.solve(assumptions);
      expect(status).toBe(possible(aig, all) ? 'satisfiable' : 'unsatisfiable');
      if (status === 'unsatisfiable') expect(possible(aig, [...required, ...solver.core()])).toBe(false);
      else
        expect(
          evaluate(
            aig,
            all,
            solver.pattern(() => random.below(2)),
          ),
        ).not.toContain(0);
    }
    solver.reset();
    expect(solver.solve([])).toBe('satisfiable');
    solver.dispose();
  }
});

/** CaDiCaL's answer, from the three clauses of each AND. Node n is its variable n + 1. */
async function peerStatus(aig: Aig, goal: number) {
  const peer = new Cadical(await loadCadical(), { quiet: true });
  const of = (literal: number) => (literal & 1 ? -1 : 1) * ((literal >> 1) + 1);
  for (const node of range(aig.size).filter((node) => aig.isAnd(node))) {
    const [y, a, b] = [2 * node, aig.fanin0[node], aig.fanin1[node]].map(of);
    for (const clause of [
      [-y, a],
      [-y, b],
      [y, -a, -b],
    ])
      peer.addClause(clause);
  }
  peer.addClause([of(goal)]);
  return peer.solve();
}

test('agrees with CaDiCaL on queries of thousands of conflicts', async () => {
  const seen = new Set();
  for (const seed of [0, 2, 7]) {
    const aig = graphWith(140);
    const goal = aig.andAll(randomClauses(aig, new Random(seed), 4.3 + seed / 8).map((clause) => aig.orAll(clause)));
    const solver = new Solver(aig);
    if (solver.solve([goal], { conflicts: 2500 }) === 'unknown') seen.add('hard');
    const status = solver.solve([goal]);
    expect(status).toBe(await peerStatus(aig, goal));
    if (status === 'satisfiable') expect(evaluate(aig, [goal], solver.pattern())).toEqual([1]);
    seen.add(status);
  }
  expect(seen).toEqual(new Set(['hard', 'satisfiable', 'unsatisfiable']));
});

test('gives up at a limit of conflicts, work or window', () => {
  const aig = graphWith(60);
  const goal = aig.xor(aig.xorAll(aig.inputs), aig.xorAll(new Random(1).shuffle([...aig.inputs])));
  const solver = new Solver(aig);
  expect(solver.solve([goal], { conflicts: 20 })).toBe('unknown');
  const budget = Budget.of({ work: 10_000 });
  expect(solver.solve([goal], { budget })).toBe('unknown');
  expect(budget.stats.work).toBeLessThan(15_000);
  expect(solver.solve([aig.xorAll(aig.inputs)], { window: 10 })).toBe('unknown');
  expect(() => solver.model()).toThrow('only after a satisfiable query');
});

test('gives short models, which follow the phases or vary at random', () => {
  const aig = graphWith(16);
  const goal = aig.orAll(range(8).map((i) => aig.xor(aig.inputs[2 * i], aig.inputs[2 * i + 1])));
  const solver = new Solver(aig);
  const models = range(200).map(() => solver.solve([goal], { random: true }) && solver.model().toSorted());
  expect(new Set(models.map(({ length }) => length))).toEqual(new Set([2]));
  expect(new Set(models.map(String)).size).toBe(16);
  for (const input of [3, 8, 15]) {
    const pattern = range(16).map((i) => Number(i === input));
    solver.setPhases(pattern);
    solver.solve([goal]);
    expect([...solver.pattern()]).toEqual(pattern);
  }
});
