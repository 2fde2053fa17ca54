import type { Budget } from '../../base/budget.js';
import { mix } from './hash.js';
import type { Partition, Probe } from './partition.js';

const WORK_PER_ROUND = 5;
const WORK_PER_VERTEX = 0.1;

/** Ends an attempt early. Nothing that was under way is then trusted. */
export class Abandoned extends Error {}

/** Splits one circuit's cells until its probes tell nothing more. */
export class Refiner {
  /** The `costly` probe waits until the `cheap` ones have stalled. */
  constructor(
    private readonly cheap: readonly Probe[],
    private readonly costly: Probe,
    private readonly budget: Budget,
  ) {}

  refine(partition: Partition): void {
    for (const _ of this.rounds(partition));
  }

  /** A single round of every probe. */
  refineOnce(partition: Partition): void {
    partition.split(this.signatures(partition, [...this.cheap, this.costly]));
  }

  /** Yields each round's signatures just before it splits by them. */
  *rounds(partition: Partition): Generator<Int32Array, void> {
    for (let stalled = false; ; ) {
      const signatures = this.signatures(partition, stalled ? [this.costly] : this.cheap);
      yield signatures;
      const split = partition.split(signatures);
      if (!split && (stalled || partition.discrete)) return;
      stalled = !split;
    }
  }

  private signatures(partition: Partition, probes: readonly Probe[]): Int32Array {
    const signatures = new Int32Array(partition.order.length);
    this.budget.stats.measure('refinement', () => {
      for (const probe of probes) probe.addSignatures(partition, signatures);
      this.budget.charge(WORK_PER_ROUND + WORK_PER_VERTEX * signatures.length);
    });
    if (this.budget.spent) throw new Abandoned();
    // What tells two vertices apart tells their inverses apart too.
    for (let vertex = 0; vertex < signatures.length; vertex += 2) {
      const [own, inverse] = [signatures[vertex], signatures[vertex + 1]];
      if (own === 0 && inverse === 0) continue;
      signatures[vertex] = mix(own, inverse);
      signatures[vertex + 1] = mix(inverse, own);
    }
    return signatures;
  }
}
