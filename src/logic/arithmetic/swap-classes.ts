// Classes of swappable inputs that follow from arithmetic, without a miter.
import { type Aig, FALSE, type Literal } from '../aig.js';
import { adderDepths } from './candidates.js';
import { Counters } from './counters.js';
import type { ArithmeticOptions } from './merge-words.js';
import { ARITHMETIC_PARAMETERS } from './parameters.js';
import type { Term } from './polynomial.js';
import { DROPPED_BITS, type Word, WordFinder } from './words.js';

/** What is proved about one root. Inputs are positions among the graph's inputs. */
export interface SwapClasses {
  /** Disjoint sets, each ascending, within which any permutation leaves the root unchanged. */
  readonly classes: readonly (readonly number[])[];
  /**
   * If true, `classes` holds exactly the root's functional support, single inputs too, and no other swap within that is
   * a symmetry. If false, each class has two or more inputs, the root need not depend on them, and there may be more.
   */
  readonly exact: boolean;
}

/**
 * For each root, the inputs that can be swapped because it is a function of counts, or because they reach it only
 * through words whose polynomials the swap fixes. Nothing for a root that is neither.
 */
export function swapClasses(
  aig: Aig,
  roots: readonly Literal[],
  options: ArithmeticOptions,
): (SwapClasses | undefined)[] {
  const { budget, seed } = options;
  const parameters = { ...ARITHMETIC_PARAMETERS, ...options.parameters };
  const counters = new Counters(aig, parameters, budget.part(budget.workLeft / 2));
  const counted = roots.map((root) => counters.classesOf(counters.imageOf(root)));
  const open = roots.map((root, k) => (counted[k] ? FALSE : root));
  const words =
    counted.every(Boolean) || budget.spent
      ? undefined
      : new WordCover(new WordFinder(aig, open, parameters, budget, seed));
  return counted.map((classes, k) => (classes ? { classes, exact: true } : words?.classesOf(k)));
}

/** Labels the variables of a polynomial, so that two have one label exactly if swapping them leaves it unchanged. */
function swapLabels(terms: readonly Term[]): Map<number, number> {
  const coefficients = new Map(terms.map(({ coefficient, variables }) => [variables.join(), coefficient]));
  const byVariable = new Map<number, Term[]>();
  for (const term of terms) {
    for (const variable of term.variables) {
      if (!byVariable.get(variable)?.push(term)) byVariable.set(variable, [term]);
    }
  }
  // The swap takes the terms of one into those of the other, and they are equally many.
  const swappable = (a: number, b: number): boolean =>
    (byVariable.get(a) ?? []).every(({ coefficient, variables }) => {
      const image = variables.map((x) => (x === a ? b : x === b ? a : x)).sort((x, y) => x - y);
      return coefficients.get(image.join()) === coefficient;
    });
  const leaders = new Map<string, number[]>();
  const labels = new Map<number, number>();
  for (const [variable, own] of byVariable) {
    const key = `${own.length} ${own.reduce((sum, { coefficient }) => sum + coefficient, 0n)}`;
    const alike = leaders.get(key) ?? [];
    const leader = alike.find((other) => swappable(other, variable));
    if (leader === undefined) leaders.set(key, [...alike, variable]);
    labels.set(variable, leader ?? variable);
  }
  return labels;
}

/** The outermost words under some roots whose polynomials over the inputs can be found. */
class WordCover {
  /** For each bit of a word, the labels of the word's inputs. */
  private readonly labels: Map<number, ReadonlyMap<number, number>> = new Map();
  private readonly covered: Uint8Array;

  constructor(private readonly finder: WordFinder) {
    const { graph, budget, parameters } = finder;
    this.covered = new Uint8Array(graph.originals);
    if (graph.fullAdders < parameters.leastAdders) return;
    finder.restoreAdders();
    const cone = graph.cone(graph.roots);
    const depths = adderDepths(graph, cone);
    for (const word of finder.guessWords(graph.roots)) {
      const bits = word.map(({ index, phase }) => graph.roots[index] ^ phase);
      DROPPED_BITS.some((dropped) => this.cover(finder.wordUnder(bits.slice(dropped), false)));
    }
    let needed = new Set(graph.cone(graph.roots, this.covered));
    let failures = 0;
    for (const node of cone.toReversed().sort((a, b) => depths[b] - depths[a] || b - a)) {
      if (depths[node] < 2 || failures >= parameters.patience || budget.spent) break;
      if (!needed.has(node) || this.covered[node] || node >= graph.originals) continue;
      if (this.cover(finder.wordUnder([2 * node], false)) || this.cover(finder.wordUnder([2 * node], true))) {
        needed = new Set(graph.cone(graph.roots, this.covered));
        budget.charge(needed.size / 2);
      } else failures++;
    }
  }

  classesOf(root: number): SwapClasses | undefined {
    const { graph, budget } = this.finder;
    if (this.labels.size === 0) return undefined;
    const cone = graph.cone([graph.roots[root]], this.covered);
    const words = [...new Set(Array.from(cone).flatMap((node) => this.labels.get(node) ?? []))];
    if (words.length === 0) return undefined;
    const direct = new Set(cone);
    const classes = new Map<string, number[]>();
    for (const [position, input] of graph.aig.inputs.entries()) {
      const labels = words.map((word) => word.get(input >> 1));
      if (direct.has(input >> 1) || labels.every((label) => label === undefined)) continue;
      if (!classes.get(labels.join())?.push(position)) classes.set(labels.join(), [position]);
    }
    budget.charge(cone.length / 2 + graph.aig.inputs.length * words.length);
    return { classes: [...classes.values()].filter(({ length }) => length > 1), exact: false };
  }

  private cover(word: Word | undefined): boolean {
    const { graph, budget } = this.finder;
    if (!word?.terms.every(({ variables }) => variables.every((node) => graph.aig.isInput(node)))) return false;
    const labels = swapLabels(word.terms);
    budget.charge(2 * word.terms.length);
    for (const node of word.bits.map((bit) => bit >> 1)) {
      if (node >= graph.originals || this.covered[node] || !graph.aig.isAnd(node)) continue;
      this.covered[node] = 1;
      this.labels.set(node, labels);
    }
    return true;
  }
}
