import { expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { flatten } from '../../../src/netlist/flatten.js';
import { toCircuit } from '../../../src/netlist/lower.js';
import { loadDesign } from '../../../src/node/load.js';
import { findGroup } from '../../../src/symmetry/automorphism/find-group.js';
import { circuitPath, expectedTable } from '../../support/corpus.js';
import { mappingHolds, randomPatterns } from './support.js';

const known = expectedTable('symmetry.tsv').filter(({ group_order }) => group_order !== '?');

test.each(known)("$file has ABC's order", async ({ file, group_order }) => {
  const circuit = toCircuit(flatten(await loadDesign(circuitPath(file))));
  const group = await findGroup(circuit, { ignoreDontCares: true });
  expect(group).toMatchObject({ exact: true, order: group_order });
  const patterns = randomPatterns(new Random(), circuit.inputs.length, 10);
  for (const generator of group.generators.slice(0, 20))
    expect(mappingHolds(circuit, circuit, generator, patterns)).toBe(true);
});

test('c499 with inversions has a symmetry for each word of its code: 32 data bits under 8 checks', {
  timeout: 120_000,
}, async () => {
  const circuit = toCircuit(flatten(await loadDesign(circuitPath('iscas85/c499.bench'))));
  const group = await findGroup(circuit, { negations: true, timeout: 100 });
  expect(group).toMatchObject({ exact: true, order: String(2 ** (32 - 8)) });
  const patterns = randomPatterns(new Random(), circuit.inputs.length, 10);
  for (const generator of group.generators) expect(mappingHolds(circuit, circuit, generator, patterns)).toBe(true);
});
