import { FALSE, type Literal, not, TRUE } from '../aig.js';
import type { Term } from './polynomial.js';
import { productTerms } from './tails.js';
import type { Word, WordFinder } from './words.js';

const MOST_SPLIT_VARIABLES = 8;

/** Two literals that are proved equal. */
export type Equality = readonly [Literal, Literal];

export interface ComparisonOptions {
  /** See `RewriteSetup`. */
  readonly bareCarries?: boolean;
  /** Rewrite each word through the shared logic too, which what is left of a resynthesised adder may need to cancel. */
  readonly toInputs?: boolean;
}

function sharedNodes({ graph, budget }: WordFinder, x: readonly Literal[], y: readonly Literal[]): Uint8Array {
  const shared = new Uint8Array(graph.aig.size);
  const under = new Uint8Array(graph.aig.size);
  for (const node of graph.cone(x)) under[node] = 1;
  const cone = graph.cone(y);
  for (const node of cone) shared[node] = under[node];
  budget.charge(cone.length / 4);
  return shared;
}

function negated(terms: readonly Term[]): Term[] {
  return terms.map(({ coefficient, variables }) => ({ coefficient: -coefficient, variables }));
}

/** The same top bit with all the lower ones inverted. Modulo twice its weight, the top bit is its own negative. */
function mirrored(finder: WordFinder, { bits, terms }: Word): Word {
  const constant = { coefficient: finder.weight(0) - finder.weight(bits.length - 1), variables: [] };
  return { bits: bits.map((bit, place) => (place === 0 ? bit : not(bit))), terms: [constant, ...negated(terms)] };
}

/**
 * Proves two words to have one polynomial, given their top bits, and so their bits to be equal. Both words are
 * rewritten down to the logic that they share, and only their difference goes further.
 */
export function compareWords(
  finder: WordFinder,
  x: readonly Literal[],
  y: readonly Literal[],
  { bareCarries = false, toInputs = false }: ComparisonOptions,
): Equality[] | undefined {
  const shared = toInputs ? undefined : sharedNodes(finder, x, y);
  const first = finder.wordUnder(x, bareCarries, shared);
  const found = first && finder.wordUnder(y, bareCarries, shared);
  if (!first || !found) return undefined;

  const { signatures } = finder;
  const agreeing = (word: Word): number[] =>
    first.bits.flatMap((bit, place) =>
      place < word.bits.length && signatures.agree(bit, word.bits[place]) ? place : [],
    );
  const mirror = mirrored(finder, found);
  const second = agreeing(mirror).length > agreeing(found).length ? mirror : found;
  const places = new Set([0, ...agreeing(second)]);
  // A bit that only one word has goes back into that word's polynomial. The bits left still have distinct weights.
  const common = ({ bits, terms }: Word): Term[] => [
    ...terms,
    ...bits.flatMap((bit, place) => (places.has(place) ? [] : productTerms(-finder.weight(place), [bit]))),
  ];
  const difference = finder.rewritten([...common(first), ...negated(common(second))]);
  return difference?.length === 0 ? [...places].map((place) => [first.bits[place], second.bits[place]]) : undefined;
}

/** A lower bound on a polynomial. If its negative terms have few variables, each case of those is taken on its own. */
function lowerBound(terms: readonly Term[]): bigint {
  const negative = new Set(terms.flatMap(({ coefficient, variables }) => (coefficient < 0n ? variables : [])));
  const split = negative.size <= MOST_SPLIT_VARIABLES ? [...negative] : [];
  const relevant = terms.filter(
    ({ coefficient, variables }) => coefficient < 0n || variables.every((x) => split.includes(x)),
  );
  const bounds = Array.from({ length: 1 << split.length }, (_, row) => {
    const isOff = (variable: number): boolean => split.includes(variable) && !((row >> split.indexOf(variable)) & 1);
    return relevant.reduce((sum, { coefficient, variables }) => (variables.some(isOff) ? sum : sum + coefficient), 0n);
  });
  return bounds.sort((a, b) => Number(a > b) - Number(a < b))[0];
}

/** The top bits of a word that are constant because its polynomial stays within an interval. */
export function constantBits(finder: WordFinder, { bits, terms }: Word): Equality[] {
  const [least, most] = [lowerBound(terms), -lowerBound(negated(terms))];
  return bits.flatMap((bit, place): Equality[] => {
    const shift = BigInt(finder.parameters.maxWidth - 1 - place);
    return least >> shift === most >> shift ? [[bit, (least >> shift) & 1n ? TRUE : FALSE]] : [];
  });
}
