import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { Statistics } from '../../../src/base/statistics.js';
import { withInputs } from '../../../src/logic/rewire.js';
import { circuitTables, tableToAig } from '../../../src/logic/tabulate.js';
import { valueAt } from '../../../src/logic/truth-table.js';
import { matchByName } from '../../../src/symmetry/match/by-name.js';
import { circuitOf, graphWith, randomLiterals, range, rowOf } from '../../logic/support.js';

test("agrees with truth tables, with don't-cares and shuffled ports, wherever the work ends", async () => {
  const seen = new Set();
  for (const seed of range(24)) {
    const random = new Random(seed);
    const aig = graphWith(8);
    const literals = randomLiterals(random, aig, 40);
    const cares = () => range(3).map(() => random.pick([1, random.pick(literals)]));
    const a = circuitOf(aig, literals.slice(-3), cares());
    const row = aig.andAll(aig.inputs.map((input) => input ^ random.below(2)));
    const rebuilt = circuitTables(a).map(({ value }) =>
      aig.xor(tableToAig(value, aig, aig.inputs), random.pick([0, 0, row])),
    );
    const b = circuitOf(aig, rebuilt, cares());
    const shuffled = withInputs({ ...b, outputs: b.outputs.toReversed() }, random.shuffle(range(8)));
    const [left, right] = [a, b].map(circuitTables);
    const values = (k: number, at: number) =>
      [left[k], right[k]].map(({ value, care }) => (valueAt(care, at) ? valueAt(value, at) : NaN));
    const differs = range(3).some((k) => range(256).some((at) => values(k, at).reduce((x, y) => x + y) === 1));
    const stats = new Statistics();
    expect((await matchByName(a, shuffled, { stats })).verdict).toBe(differs ? 'different' : 'equivalent');
    for (const work of range(12).map((step) => (stats.work * step) / 10)) {
      const match = await matchByName(a, shuffled, { work });
      expect([differs ? 'different' : 'equivalent', 'undecided']).toContain(match.verdict);
      seen.add(match.verdict);
      if (match.verdict !== 'different') continue;
      const at = rowOf(a.inputs.map((name) => match.counterexample[name]));
      expect(values(Number(match.output.slice(1)), at)).toEqual([match.values.a, match.values.b]);
    }
  }
  expect(seen.size).toBe(3);
});
