import type { Budget } from '../../base/budget.js';
import type { Mapping, Ports } from './ports.js';

/** The classes of all the outputs are worth this many times the work of one proof. */
const PROOFS_WORTH = 5;

/** The swaps that arithmetic proves for each root. One polynomial or table then answers for every cell of a sum. */
export class KnownSwaps {
  /** For each root, a label for each input, such that inputs with equal labels can be permuted freely. */
  private readonly labels: (Int32Array | undefined)[] = [];
  /** The work for a proof at which they were last sought; infinite once more work would find nothing more. */
  private tried = 0;

  constructor(
    private readonly ports: Ports,
    private readonly seed: number | undefined,
  ) {}

  mayLearn(proofWork: number): boolean {
    return proofWork > this.tried;
  }

  async learn(proofWork: number, whole: Budget): Promise<void> {
    const { swapClasses } = await import('../../logic/arithmetic/swap-classes.js');
    const { aig, roots, inputs } = this.ports;
    const budget = whole.part(PROOFS_WORTH * proofWork);
    const before = budget.workLeft;
    const found = budget.stats.measure('arithmetic', () => swapClasses(aig, roots, { budget, seed: this.seed }));
    this.tried = budget.workLeft > before / 2 ? Number.POSITIVE_INFINITY : proofWork;
    for (const [root, swaps] of found.entries()) {
      if (!swaps) continue;
      // Exact classes leave out only the inputs that do not matter, and those can be permuted among themselves.
      const labels = new Int32Array(inputs).map((_, input) => (swaps.exact ? -1 : input));
      for (const members of swaps.classes) for (const input of members) labels[input] = members[0];
      this.labels[root] = labels;
    }
  }

  /** Whether a mapping is known to leave a root as it is. */
  fixes(mapping: Mapping, root: number): boolean {
    const labels = this.labels[root];
    if (!labels || this.ports.rootImage(mapping, root) !== root) return false;
    return labels.every((label, input) => !(mapping[2 * input] & 1) && labels[mapping[2 * input] >> 1] === label);
  }
}
