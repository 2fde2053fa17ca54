import { expect, it } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { Statistics } from '../../../src/base/statistics.js';
import { tableToAig } from '../../../src/logic/tabulate.js';
import { factorOutputs } from '../../../src/symmetry/linear/factor-outputs.js';
import { circuitOf, graphWith, randomTable, range } from '../../logic/support.js';

it('calls a form optimal, or not totally symmetric, only when it is, wherever the work ends', () => {
  const seen = new Set();
  for (const seed of range(30)) {
    const aig = graphWith(4);
    const circuit = circuitOf(aig, [tableToAig(randomTable(new Random(seed), 4), aig, aig.inputs)]);
    const stats = new Statistics();
    const [whole] = factorOutputs(circuit, { stats }).outputs;
    for (const work of range(12).map((step) => (stats.work * step) / 10)) {
      const [cut] = factorOutputs(circuit, { work }).outputs;
      if (cut.optimal) expect(cut.table.length).toBe(whole.table.length);
      if (!cut.undecided) expect(cut.total).toBe(whole.total);
      seen.add(cut.undecided ? 'undecided' : cut.optimal);
    }
  }
  expect(seen.size).toBe(3);
});
