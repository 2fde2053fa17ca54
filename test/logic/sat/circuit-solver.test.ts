import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { Aig } from '../../../src/logic/aig.js';
import { evaluate } from '../../../src/logic/evaluate.js';
import { loadSolver } from '../../../src/logic/sat/aig-solver.js';
import { CircuitSolver } from '../../../src/logic/sat/circuit-solver.js';

/** Random clauses and parities, near the threshold between satisfiable and not. */
function randomGoal(aig: Aig, random: Random) {
  const literal = () => random.pick(aig.inputs) ^ random.below(2);
  const term = () => (random.below(6) === 0 ? aig.xor(literal(), literal()) : literal());
  const count = Math.round(4.5 * aig.inputs.length);
  return aig.andAll(Array.from({ length: count }, () => aig.orAll([term(), term(), term()])));
}

test('agrees with CaDiCaL, and its models hold however the free inputs are set', async () => {
  const create = await loadSolver();
  const random = new Random(3);
  const seen = { satisfiable: 0, unsatisfiable: 0 };
  for (const inputs of [3, 8, 20, 45]) {
    const aig = new Aig();
    for (let i = 0; i < inputs; i++) aig.addInput();
    const solver = new CircuitSolver(aig, random);
    for (let round = 0; round < 60; round++) {
      aig.truncate(inputs + 1);
      const goal = randomGoal(aig, random);
      const peer = create(aig);
      const status = solver.solve(goal, 1e6);
      expect(status).toBe(peer.solve([goal]));
      peer.dispose();
      seen[status]++;
      if (status !== 'satisfiable') continue;
      const pattern = aig.inputs.map((input) => solver.valueOf(input >> 1) ?? random.below(2));
      expect(evaluate(aig, [goal], pattern)).toEqual([1]);
    }
  }
  expect(Math.min(seen.satisfiable, seen.unsatisfiable)).toBeGreaterThan(40);
});

test('gives up at its conflict limit', () => {
  const aig = new Aig();
  const inputs = Array.from({ length: 40 }, () => aig.addInput());
  const goal = aig.xor(aig.xorAll(inputs), aig.xorAll(new Random(1).shuffle([...inputs])));
  expect(new CircuitSolver(aig, new Random(1)).solve(goal, 20)).toBe('unknown');
});
