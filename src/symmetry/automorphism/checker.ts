import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { FALSE } from '../../logic/aig.js';
import type { Miter } from '../../logic/prove/miter.js';
import { proveMiter } from '../../logic/prove/portfolio.js';
import { KnownSwaps } from './known-swaps.js';
import { MappedCopy } from './mapped-copy.js';
import type { Mapping } from './ports.js';
import { bddsDiffer, cornerWords, failureAmong, familiarWords } from './screening.js';
import type { Side } from './side.js';

export type Verdict = 'proved' | 'refuted' | 'undecided';

/** Refutations are many, and cheap to repeat, so only those whose key is this short are remembered. */
const SHORT_KEY = 100;
const WORK_PER_SIMULATED_NODE = 0.02;
const WORK_PER_VERTEX = 0.3;

function keyOf(mapping: Mapping): string {
  let key = '';
  for (let vertex = 0; vertex < mapping.length; vertex += 2) {
    if (mapping[vertex] !== vertex) key += `${vertex}>${mapping[vertex]} `;
  }
  return key;
}

/** The limits on the proof of one mapping. */
export interface CheckLimits {
  readonly budget: Budget;
  /** The most work for the portfolio; with 0, only simulation and hashing are tried. */
  readonly work: number;
  /** Given for a swap or a cycle within one cell: the work after which arithmetic is asked for all such swaps. */
  readonly quickWork?: number;
}

/** Decides whether mappings turn one circuit's function into another's, which may be the same circuit. */
export class Checker {
  /** Every mapping that has been proved. */
  readonly proved: Mapping[] = [];
  /** For each mapping that is neither proved nor refuted, the work that was not enough. */
  readonly undecided: Map<string, number> = new Map();
  private readonly decided: Map<string, Verdict> = new Map();
  private readonly random: Random;
  private readonly swaps: KnownSwaps;
  /** Made on first need, since simulation often settles everything. */
  private copy: MappedCopy | undefined;

  /** Patterns that were hard to find are added to `counterexamples`, and tried first on later mappings. */
  constructor(
    private readonly left: Side,
    private readonly right: Side,
    private readonly counterexamples: Uint8Array[],
    private readonly seed: number | undefined,
  ) {
    this.random = new Random(seed);
    this.swaps = new KnownSwaps(left.ports, seed);
  }

  async check(mapping: Mapping, limits: CheckLimits): Promise<Verdict> {
    const { budget, work } = limits;
    const key = keyOf(mapping);
    budget.charge(WORK_PER_VERTEX * mapping.length);
    const known = this.decided.get(key);
    if (known) return known;
    if ((this.undecided.get(key) ?? -1) >= work) return 'undecided';
    const fails = budget.stats.measure('screening', () => this.failsInSimulation(mapping, budget));
    if (fails) budget.stats.of('screening').refuted++;
    const allowed = Math.min(work, budget.workLeft);
    const verdict = fails ? 'refuted' : await this.prove(mapping, limits);
    this.undecided.delete(key);
    if (verdict === 'undecided') this.undecided.set(key, allowed);
    else if (verdict === 'proved' || key.length < SHORT_KEY) this.decided.set(key, verdict);
    if (verdict === 'proved') this.proved.push(mapping);
    return verdict;
  }

  private failsInSimulation(mapping: Mapping, budget: Budget): boolean {
    const [left, right] = [this.left.ports, this.right.ports];
    budget.charge(WORK_PER_SIMULATED_NODE * (left.aig.size + right.aig.size));
    if (failureAmong(left, right, mapping, familiarWords(left.inputs, this.counterexamples, this.random))) return true;
    const pattern = failureAmong(left, right, mapping, cornerWords(this.left, mapping, this.random));
    if (pattern) this.counterexamples.push(pattern);
    return pattern !== undefined;
  }

  private async prove(mapping: Mapping, { budget, work, quickWork }: CheckLimits): Promise<Verdict> {
    const { stats } = budget;
    this.copy ??= new MappedCopy(this.left.ports, this.right.ports);
    const { copy } = this;
    const { roots } = stats.measure('hashing', () => copy.wire(mapping, budget));
    // The two roots of an output without don't-cares share their difference.
    const differing = Array.from(roots.keys()).filter(
      (i) => roots[i] !== FALSE && !(i & 1 && roots[i] === roots[i - 1]),
    );
    const open = (): number[] =>
      differing.filter((root) => this.left !== this.right || !this.swaps.fixes(mapping, root));
    if (differing.length === 0) stats.of('hashing').proved++;
    if (open().length === 0) return 'proved';
    if (stats.measure('screening', () => bddsDiffer(this.left, this.right, mapping, open(), budget))) {
      stats.of('screening').refuted++;
      return 'refuted';
    }
    if (work === 0) return 'undecided';
    if (quickWork !== undefined && this.swaps.mayLearn(work)) {
      const verdict = await this.proveMiter(copy.miter(open(), budget), budget.part(quickWork));
      if (verdict !== 'undecided') return verdict;
      await this.swaps.learn(work, budget);
      if (open().length === 0) return 'proved';
    }
    return this.proveMiter(copy.miter(open(), budget), budget.part(work));
  }

  private async proveMiter(miter: Miter, budget: Budget): Promise<Verdict> {
    const proof = await proveMiter(miter, { budget, seed: this.seed });
    if (proof.status === 'refuted') this.counterexamples.push(proof.pattern);
    return proof.status;
  }
}
