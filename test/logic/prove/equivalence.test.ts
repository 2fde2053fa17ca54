import { expect, it } from 'vitest';
import { checkEquivalence } from '../../../src/logic/prove/equivalence.js';
import { byMuxes, byXors, circuitOf, multiplier, range } from '../support.js';

it.each([3, 8, 20])(
  'proves two %i-bit multipliers equal, and finds the one row on which a third differs',
  async (width) => {
    const [a, b] = [multiplier(width, byXors), multiplier(width, byMuxes)];
    expect(await checkEquivalence(a, b)).toEqual({ verdict: 'equivalent' });
    const pattern = range(2 * width).map((i) => Number(i % 3 === 0));
    const row = b.aig.andAll(b.aig.inputs.map((input, i) => input ^ pattern[i] ^ 1));
    const literals = b.outputs.map(({ literal }, k) => (k === width ? b.aig.xor(literal, row) : literal));
    expect(await checkEquivalence(a, circuitOf(b.aig, literals))).toEqual({
      verdict: 'different',
      output: width,
      pattern,
    });

    const unspecified = circuitOf(
      b.aig,
      literals,
      literals.map(() => row ^ 1),
    );
    expect(await checkEquivalence(a, unspecified)).toEqual({ verdict: 'equivalent' });
    expect(await checkEquivalence(a, unspecified, { dontCares: 'same' })).toMatchObject({ output: 0, pattern });
  },
);

it('is undecided when the time runs out', async () => {
  const result = await checkEquivalence(multiplier(24, byXors), multiplier(24, byXors, true), { timeout: 0.3 });
  expect(result).toEqual({ verdict: 'undecided' });
});

it('refuses circuits with different ports', async () => {
  await expect(checkEquivalence(multiplier(2, byXors), multiplier(3, byXors))).rejects.toThrow('4 inputs');
});
