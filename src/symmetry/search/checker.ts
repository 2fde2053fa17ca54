import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { FALSE, type Literal } from '../../logic/aig.js';
import { proveFalse } from '../../logic/prove/portfolio.js';
import { CircuitSolver } from '../../logic/sat/circuit-solver.js';
import { MappingMiter } from './miter.js';
import { cornerWords, diagramsDiffer, failureAmong, familiarWords } from './screening.js';
import type { Side } from './side.js';
import type { Mapping } from './subject.js';

export type Verdict = 'proved' | 'refuted' | 'undecided';

const QUICK_CONFLICTS = 300;
/** Refutations are many, and cheap to repeat, so only those whose key is this short are remembered. */
const SHORT_KEY = 100;

function keyOf(mapping: Mapping): string {
  let key = '';
  for (let vertex = 0; vertex < mapping.length; vertex += 2) {
    if (mapping[vertex] !== vertex) key += `${vertex}>${mapping[vertex]} `;
  }
  return key;
}

/** Decides whether mappings turn one circuit's function into another's, which may be the same circuit. */
export class Checker {
  /** Every mapping that has been proved. */
  readonly proved: Mapping[] = [];
  /** For each mapping that is neither proved nor refuted, the seconds that were not enough. */
  readonly undecided: Map<string, number> = new Map();
  private readonly decided: Map<string, Verdict> = new Map();
  private readonly random: Random;
  /** Made on first need, since simulation often settles everything. */
  private tools: { readonly miter: MappingMiter; readonly solver: CircuitSolver } | undefined;

  /** Patterns that were hard to find are added to `counterexamples`, and tried first on later mappings. */
  constructor(
    private readonly left: Side,
    private readonly right: Side,
    private readonly counterexamples: Uint8Array[],
    private readonly seed: number | undefined,
  ) {
    this.random = new Random(seed);
  }

  /** Gives the provers at most `seconds`; with 0, only simulation and hashing are tried. */
  async check(mapping: Mapping, budget: Budget, seconds: number): Promise<Verdict> {
    const key = keyOf(mapping);
    const known = this.decided.get(key);
    if (known) return known;
    if ((this.undecided.get(key) ?? -1) >= seconds) return 'undecided';
    const verdict = this.simulate(mapping) ?? (await this.prove(mapping, budget, seconds));
    this.undecided.delete(key);
    if (verdict === 'undecided') this.undecided.set(key, seconds);
    else if (verdict === 'proved' || key.length < SHORT_KEY) this.decided.set(key, verdict);
    if (verdict === 'proved') this.proved.push(mapping);
    return verdict;
  }

  private simulate(mapping: Mapping): Verdict | undefined {
    const [left, right] = [this.left.subject, this.right.subject];
    if (failureAmong(left, right, mapping, familiarWords(left.inputs, this.counterexamples, this.random)))
      return 'refuted';
    const pattern = failureAmong(left, right, mapping, cornerWords(this.left, mapping, this.random));
    return pattern && this.refutedBy(pattern);
  }

  private async prove(mapping: Mapping, budget: Budget, seconds: number): Promise<Verdict> {
    this.tools ??= this.makeTools();
    const { miter, solver } = this.tools;
    const { aig } = miter;
    const all = miter.differences(mapping);
    // The two roots of an output without don't-cares share their difference.
    const open = Array.from(all.keys()).filter((root) => all[root] !== FALSE && all[root] !== all[root - 1]);
    const differences: Literal[] = open.map((root) => all[root]);
    if (open.length === 0) return 'proved';
    if (diagramsDiffer(this.left, this.right, mapping, open)) return 'refuted';
    if (seconds === 0) return 'undecided';
    // Most mappings move few inputs and need few conflicts, for which the full provers are slow to start.
    const status = solver.solve(aig.orAll(differences), QUICK_CONFLICTS);
    if (status === 'unsatisfiable') return 'proved';
    if (status === 'satisfiable') {
      return this.refutedBy(
        Uint8Array.from(aig.inputs, (input) => solver.valueOf(input >> 1) ?? this.random.word() & 1),
      );
    }
    const proof = await proveFalse(aig, differences, { budget: budget.atMost(seconds), seed: this.seed });
    return proof.status === 'refuted' ? this.refutedBy(proof.pattern) : proof.status;
  }

  private makeTools(): NonNullable<Checker['tools']> {
    const miter = new MappingMiter(this.left.subject, this.right.subject);
    return { miter, solver: new CircuitSolver(miter.aig, this.random) };
  }

  private refutedBy(pattern: Uint8Array): Verdict {
    this.counterexamples.push(pattern);
    return 'refuted';
  }
}
