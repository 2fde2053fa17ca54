import { expect, test } from 'vitest';
import { factorial } from '../../../src/algebra/permutation.js';
import { loadDesign } from '../../../src/node/load.js';
import { findGroup } from '../../../src/symmetry/automorphism/find-group.js';
import { matchCircuits } from '../../../src/symmetry/match/match-circuits.js';
import { circuitPath, corpusPath } from '../../support/corpus.js';
import { circuitOf } from '../../support/designs.js';

const load = async (path: string) => circuitOf(await loadDesign(path));
const LONG = { timeout: 120_000 };

test.each([
  ['iscas85/c6288.bench', 2n],
  ['epfl/multiplier.aig', 2n],
  ['epfl/voter.aig', factorial(1001)],
])('%s has its exact group', LONG, async (file, order) => {
  const group = await findGroup(await load(circuitPath(file)), { work: 2e7 });
  expect(group).toMatchObject({ exact: true, order: String(order) });
});

test('two 64-bit multipliers of different architecture are matched', LONG, async () => {
  const [a, b] = await Promise.all(['bpwtcl64', 'btor64'].map((name) => load(circuitPath(`multipliers/${name}.aig`))));
  expect(await matchCircuits(a, b, { work: 2e7 })).toMatchObject({
    verdict: 'equivalent',
    outputs: { 'P[127]': 's[127]' },
  });
});

test("a 16-bit multiplier implements its specification with don't-cares", LONG, async () => {
  const [a, b] = await Promise.all(
    ['spec-dc', 'impl'].map((name) => load(corpusPath('cases', 'proofs', `mul16-${name}.blif`))),
  );
  expect((await matchCircuits(a, b, { work: 2e7 })).verdict).toBe('equivalent');
});

test('inputs that only a hard proof shows to be unused are never moved', LONG, async () => {
  const circuit = await load(corpusPath('cases', 'proofs', 'group-output-timeout.blif'));
  for (const work of [1e4, 1e5, 1e6]) {
    const { orbits, generators } = await findGroup(circuit, { outputs: ['y'], work });
    const named = [...orbits.flat(), ...generators.flatMap(({ inputs }) => Object.keys(inputs))];
    expect(named.filter((name) => name === 'u' || name === 'v')).toEqual([]);
  }
});
