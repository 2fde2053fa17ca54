import { dot } from '../../algebra/gf2/span.js';
import type { Budget } from '../../base/budget.js';
import type { Random } from '../../base/random.js';
import type { Pencil } from './pencils.js';
import type { Transvection } from './transvection.js';

/** Any subgroup prunes soundly, and this many random members nearly always generate the whole group. */
const GENERATORS = 32;
/** Bounds the memory of one step of the search. Past it, equivalent swaps are merely tried again. */
const MOST_REMEMBERED: number = 1 << 20;

function keyOf({ direction, form }: Transvection): number {
  return direction * 2 ** 30 + form;
}

function conjugated({ direction, form }: Transvection, by: Transvection): Transvection {
  return {
    direction: dot(by.form, direction) ? direction ^ by.direction : direction,
    form: dot(form, by.direction) ? form ^ by.form : form,
  };
}

function sample(pencils: readonly Pencil[], random: Random): Transvection[] {
  return Array.from({ length: pencils.length > 0 ? GENERATORS : 0 }, () => {
    const { direction, base, span } = random.pick(pencils);
    const offset = span.reduce((sum, form) => (random.below(2) ? sum ^ form : sum), 0);
    return { direction, form: base ^ offset || span[0] };
  });
}

const WORK_PER_IMAGE = 0.08;

/** The swaps tried at one step of the search, with all those that a symmetry of the function maps them to. */
export class TriedSwaps {
  private readonly keys: Set<number> = new Set();
  private generators: Transvection[] | undefined;

  /** `symmetries` must commute with every swap chosen before this step. */
  constructor(
    private readonly symmetries: readonly Pencil[],
    private readonly random: Random,
    private readonly budget: Budget,
  ) {}

  has(swap: Transvection): boolean {
    return this.keys.has(keyOf(swap));
  }

  add(swap: Transvection): void {
    this.generators ??= sample(this.symmetries, this.random);
    const orbit = [swap];
    this.keys.add(keyOf(swap));
    for (let next = 0; next < orbit.length && this.keys.size < MOST_REMEMBERED; next++) {
      this.budget.charge(WORK_PER_IMAGE * this.generators.length);
      if (next % 1024 === 1023 && this.budget.spent) return;
      for (const generator of this.generators) {
        const image = conjugated(orbit[next], generator);
        if (this.has(image)) continue;
        this.keys.add(keyOf(image));
        orbit.push(image);
      }
    }
  }
}
