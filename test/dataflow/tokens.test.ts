import { expect, test } from 'vitest';
import { Random } from '../../src/base/random.js';
import { TokenPool } from '../../src/dataflow/runtime/tokens.js';
import { Type } from '../../src/dataflow/runtime/values.js';

test.each([1, 2, 3])('the pool keeps every live token apart, and uses its places again: seed %i', (seed) => {
  const random = new Random(seed);
  const pool = new TokenPool();
  const held = [];
  let peak = 0;
  for (const percentCreated of [70, 50, 30, 50, 80, 50]) {
    for (let step = 0; step < 10_000; step++) {
      if (held.length === 0 || random.below(100) < percentCreated) {
        const value = random.word();
        held.push({ token: pool.create(0, 0, Type.int, value), value });
        peak = Math.max(peak, held.length);
      } else pool.release(held.splice(random.below(held.length), 1)[0].token);
    }
    expect(new Set(held.map(({ token }) => token)).size).toBe(held.length);
    expect(held.map(({ token }) => pool.value[token])).toEqual(held.map(({ value }) => value));
    expect([pool.live, pool.peak]).toEqual([held.length, peak]);
    expect(pool.value.length).toBeLessThan(3 * peak);
  }
});
