import { expect, test } from 'vitest';
import { Aig, TRUE } from '../../../src/logic/aig.js';
import { runJob } from '../../../src/symmetry/pairs/job.js';
import { PAIR_DEFAULTS } from '../../../src/symmetry/pairs/parameters.js';
import { HELD } from '../../../src/symmetry/pairs/simulate/patterns.js';
import { N } from '../../../src/symmetry/pairs/types.js';

test("a job starts from another job's rare pattern", async () => {
  const aig = new Aig();
  const x = Array.from({ length: 41 }, () => aig.addInput());
  const literal = aig.andAll(x.slice(1).map((input, i) => input ^ (i & 1)));
  const circuit = { name: 'rare', aig, inputs: x.map(String), outputs: [{ name: 'f', literal, care: TRUE }] };
  const inputs = Int32Array.from(x.keys()).slice(1);
  const job = {
    outputs: [0],
    snapshots: [{ inputs, dependence: new Uint8Array(40), runs: new Int32Array(0), whole: true }],
    // No engine gets a turn.
    allowance: 0,
    work: Infinity,
    deadline: Infinity,
    seed: 1,
    snapshotWords: 1e6,
    request: { types: N, pairs: false },
    parameters: PAIR_DEFAULTS,
  };
  const supportWith = async (finds) => (await runJob(circuit, { ...job, finds }, () => 0)).findings[0].result.support;
  expect(await supportWith([])).toEqual([]);
  expect(await supportWith([{ inputs, codes: Uint8Array.from(inputs, (_, i) => HELD + (~i & 1)) }])).toHaveLength(40);
});
