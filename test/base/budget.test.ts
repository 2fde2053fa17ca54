import { expect, test } from 'vitest';
import { Budget } from '../../src/base/budget.js';
import { Statistics } from '../../src/base/statistics.js';

test('work charged to a part counts against the whole', () => {
  const whole = Budget.of({ work: 100 });
  const part = whole.part(30);
  part.charge(30);
  expect([part.spent, whole.spent, whole.workLeft]).toEqual([true, false, 70]);
  expect(whole.part(1000).workLeft).toBe(70);
});

test('an engine is not booked the work of those that it calls', () => {
  const stats = new Statistics();
  const budget = Budget.of({ stats });
  stats.measure('outer', () => {
    budget.charge(5);
    stats.measure('inner', () => budget.charge(7));
  });
  expect([stats.engines.outer.work, stats.engines.inner.work, stats.work]).toEqual([5, 7, 12]);
});
