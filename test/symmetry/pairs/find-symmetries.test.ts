import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/base/random.js';
import { findSymmetries } from '../../../src/symmetry/pairs/find-symmetries.js';
import { bruteForce, randomCircuit, tableOf } from './reference.js';

describe.each([false, true])("random circuits, don't-cares %s", (dontCares) => {
  test('equal brute force', async () => {
    const random = new Random(7);
    for (let round = 0; round < 150; round++) {
      const circuit = randomCircuit(random, 2 + random.below(8), dontCares);
      const result = await findSymmetries(circuit, { pairs: true, seed: round });
      expect(result.undecided).toBe(0);
      for (const [i, output] of circuit.outputs.entries()) {
        const { support, pairs } = result.outputs[i];
        expect({ support, pairs }).toEqual(bruteForce(tableOf(circuit, output), circuit.inputs));
      }
    }
  });
});
