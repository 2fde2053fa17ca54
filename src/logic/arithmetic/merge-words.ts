import type { Budget } from '../../base/budget.js';
import { Aig, FALSE, type Literal, not } from '../aig.js';
import { type Cone, ConeWalker } from '../cone.js';
import { type Candidate, findCandidates, rootSides } from './candidates.js';
import { compareWords, constantBits, type Equality } from './compare-words.js';
import { ARITHMETIC_PARAMETERS, type ArithmeticParameters } from './parameters.js';
import { DROPPED_BITS, WordFinder } from './words.js';

const FEW_ROOTS = 4;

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
    // A miter of two cofactors often has one side that is plainly constant.
    for (const root of this.roots.length <= FEW_ROOTS ? this.roots : []) {
      if (this.seemsConstantBit(root) && this.mergeAll(this.prove(root, FALSE, false)) && this.closed()) return;
    }
    const deepest = candidates.filter(({ second }) => second !== FALSE).sort((a, b) => b.depth - a.depth);
    // Of inner pairs that look like a root's sides, most are near misses.
    const pairs: Equality[] = rootSides(finder.graph, finder.signatures);
    const seen = new Set(pairs.map(([first]) => finder.signatures.hash(first >> 1)));
    for (const { first, second } of deepest)
      if (!seen.has(finder.signatures.hash(first >> 1))) pairs.push([first, second]);
    for (const word of finder.guessWords(pairs.map(([first]) => first))) {
      const bits = word.map(({ index, phase }): Equality => [pairs[index][0] ^ phase, pairs[index][1] ^ phase]);
      if (this.attemptWord(bits, pairs) && this.closed()) return;
    }
    // The outermost words often settle everything, so they come first, until one fails.
    const outermost = deepest.find((candidate) => {
      if (budget.spent || this.isMerged([candidate.first, candidate.second])) return false;
      return !this.attempt(candidate) || this.closed();
    });
    if (outermost && this.isMerged([outermost.first, outermost.second])) return;
    let [failures, failuresInLayer, checked] = [0, 0, this.merges];
    for (const [i, candidate] of candidates.entries()) {
      if (i > 0 && candidate.layer !== candidates[i - 1].layer) {
        if (this.merges > checked && this.closed()) return;
        [failuresInLayer, checked] = [0, this.merges];
      }
      if (budget.spent || failures >= parameters.patience) return;
      const skip = candidate === outermost || 3 * failuresInLayer >= parameters.patience;
      if (skip || this.isMerged([candidate.first, candidate.second])) continue;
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

  /**
   * Compares two words whose bits are guessed. Optimisation may have built the top bits on the word's range, which no
   * polynomial shows, so they are left off if need be. A top bit that simulation never told from the next is put on.
   */
  private attemptWord(bits: readonly Equality[], pairs: readonly Equality[]): boolean {
    const compare = (some: readonly Equality[]): boolean => {
      const [firsts, seconds] = [0, 1].map((side) => some.map((bit) => bit[side]));
      return this.mergeAll(compareWords(this.finder, firsts, seconds, { toInputs: true }));
    };
    if (bits.every((bit) => this.isMerged(bit))) return false;
    const sign = pairs.find(([first]) => first >> 1 !== bits[0][0] >> 1 && this.alike(first, bits[0][0]));
    if (sign) {
      const inverted: Equality = [not(bits[0][0]), not(bits[0][1])];
      const tops = [bits[0], inverted].flatMap((top): Equality[][] => [
        [sign, top],
        [top, this.inPhase(sign, top)],
      ]);
      if (tops.some((top) => compare([...top, ...bits.slice(1)]))) return true;
    }
    return DROPPED_BITS.some((dropped) => dropped < bits.length && compare(bits.slice(dropped)));
  }

  /** The XOR of a miter joins two cones of like size. That of a sum joins a column's operand and its far larger carry. */
  private seemsConstantBit(root: Literal): boolean {
    const { graph, signatures } = this.finder;
    if (root === FALSE || signatures.hash(root >> 1) !== 0) return false;
    const [sides = []] = graph.xorPairs(root >> 1);
    const sizes = sides.map((side) => graph.cone([2 * side]).length);
    return sizes.length === 0 || 2 * Math.min(...sizes) < Math.max(...sizes);
  }

  private alike(a: Literal, b: Literal): boolean {
    return this.finder.signatures.hash(a >> 1) === this.finder.signatures.hash(b >> 1);
  }

  private inPhase([first, second]: Equality, [model]: Equality): Equality {
    return this.finder.signatures.agree(first, model) ? [first, second] : [not(first), not(second)];
  }

  private isMerged([first, second]: Equality): boolean {
    return this.resolve(first) === this.resolve(second);
  }

  private attempt({ first, second }: Candidate): boolean {
    return [false, true].some((bareCarries) => this.mergeAll(this.prove(first, second, bareCarries)));
  }

  private mergeAll(equalities: readonly Equality[] = []): boolean {
    for (const equality of equalities) this.merge(equality);
    return equalities.length > 0;
  }

  private prove(first: Literal, second: Literal, bareCarries: boolean): Equality[] | undefined {
    if (second !== FALSE) return compareWords(this.finder, [first], [second], { bareCarries });
    const word = this.finder.wordUnder([first], bareCarries);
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
