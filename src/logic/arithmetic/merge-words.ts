import type { Budget } from '../../base/budget.js';
import { Aig, FALSE, type Literal } from '../aig.js';
import { type Cone, ConeWalker } from '../cone.js';
import { type Candidate, findCandidates } from './candidates.js';
import { compareWords, constantBits, type Equality } from './compare-words.js';
import { ARITHMETIC_PARAMETERS, type ArithmeticParameters } from './parameters.js';
import { WordFinder } from './words.js';

export interface ArithmeticOptions {
  readonly budget: Budget;
  readonly seed?: number;
  readonly parameters?: Partial<ArithmeticParameters>;
}

/** The same functions of the same inputs, in another graph. */
export interface Merged {
  readonly aig: Aig;
  readonly roots: readonly Literal[];
  /** The number of nodes that were proved equal to others. */
  readonly merges: number;
  /** False if the graph has no adders to speak of, so that a larger budget would not help. */
  readonly arithmetic: boolean;
}

/**
 * A fraig at the level of words: merges the bits of words that have the same polynomial, and replaces those that an
 * interval shows to be constant. It never refutes. Run it before SAT sweeping, which takes adders apart.
 */
export function mergeWords(aig: Aig, roots: readonly Literal[], options: ArithmeticOptions): Merged {
  const { budget, seed } = options;
  const parameters = { ...ARITHMETIC_PARAMETERS, ...options.parameters };
  let result: Merged = { aig, roots, merges: 0, arithmetic: true };
  // A word over the bits of other words can be compared only once those are merged.
  while (!budget.spent && result.roots.some((root) => root !== FALSE)) {
    const finder = new WordFinder(result.aig, result.roots, parameters, budget, seed);
    if (finder.graph.fullAdders < parameters.leastAdders) return { ...result, arithmetic: result.merges > 0 };
    const pass = new Pass(finder);
    pass.run();
    if (pass.merges === 0) break;
    result = { ...pass.rebuilt(), merges: result.merges + pass.merges, arithmetic: true };
  }
  return result;
}

class Pass {
  merges = 0;
  /** For each node, a literal of a lower node that it is proved to equal; else -1. */
  private readonly twins: Int32Array;

  private readonly roots: readonly Literal[];

  constructor(private readonly finder: WordFinder) {
    this.roots = finder.graph.roots;
    this.twins = new Int32Array(finder.graph.originals).fill(-1);
  }

  run(): void {
    const { finder } = this;
    const { budget, parameters } = finder;
    finder.restoreAdders();
    const candidates = findCandidates(finder.graph, finder.signatures, this.roots);
    budget.charge(finder.graph.originals);
    // One comparison of the outermost words often settles everything.
    const deepest = candidates.filter(({ second }) => second !== FALSE).sort((a, b) => b.depth - a.depth);
    if (deepest.length > 0 && this.attempt(deepest[0]) && this.closed()) return;
    let [failures, failuresInLayer, checked] = [0, 0, this.merges];
    for (const [i, candidate] of candidates.entries()) {
      if (i > 0 && candidate.layer !== candidates[i - 1].layer) {
        if (this.merges > checked && this.closed()) return;
        [failuresInLayer, checked] = [0, this.merges];
      }
      if (budget.spent || failures >= parameters.patience) return;
      const skip = candidate === deepest[0] || 3 * failuresInLayer >= parameters.patience;
      if (skip || this.resolve(candidate.first) === this.resolve(candidate.second)) continue;
      if (this.attempt(candidate)) failures = 0;
      else [failures, failuresInLayer] = [failures + 1, failuresInLayer + 1];
    }
  }

  /** The roots with every merge made. All the inputs are kept. */
  rebuilt(): Pick<Cone, 'aig' | 'roots'> {
    const { aig: source, originals } = this.finder.graph;
    const aig = new Aig(originals);
    const images = new Int32Array(originals);
    const imageOf = (literal: Literal): Literal => images[literal >> 1] ^ (literal & 1);
    for (let node = 1; node < originals; node++) {
      if (!source.isAnd(node)) images[node] = aig.addInput();
      else if (this.twins[node] >= 0) images[node] = imageOf(this.twins[node]);
      else images[node] = aig.and(imageOf(source.fanin0[node]), imageOf(source.fanin1[node]));
    }
    const pruned = new Aig();
    const inputs = aig.inputs.map(() => pruned.addInput());
    this.finder.budget.charge(originals / 6);
    return { aig: pruned, roots: new ConeWalker(aig).copy(this.roots.map(imageOf), pruned, (i) => inputs[i]) };
  }

  private closed(): boolean {
    return this.rebuilt().roots.every((root) => root === FALSE);
  }

  private attempt({ first, second }: Candidate): boolean {
    for (const bareCarries of [false, true]) {
      const equalities = this.prove(first, second, bareCarries) ?? [];
      for (const equality of equalities) this.merge(equality);
      if (equalities.length > 0) return true;
    }
    return false;
  }

  private prove(first: Literal, second: Literal, bareCarries: boolean): Equality[] | undefined {
    if (second !== FALSE) return compareWords(this.finder, first, second, bareCarries);
    const word = this.finder.wordUnder(first, bareCarries);
    return word && constantBits(this.finder, word);
  }

  private resolve(literal: Literal): Literal {
    let at = literal;
    while (this.twins[at >> 1] >= 0) at = this.twins[at >> 1] ^ (at & 1);
    return at;
  }

  private merge(equality: Equality): void {
    if (equality.some((literal) => literal >> 1 >= this.twins.length)) return;
    const [low, high] = equality.map((literal) => this.resolve(literal)).sort((a, b) => a - b);
    if (low === high) return;
    this.twins[high >> 1] = low ^ (high & 1);
    this.merges++;
  }
}
