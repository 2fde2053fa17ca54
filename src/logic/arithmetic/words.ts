import type { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import type { Aig, Literal } from '../aig.js';
import { AdderGraph } from './adder-graph.js';
import { Exclusions } from './exclusions.js';
import { FinalAdders } from './final-adders.js';
import { type GuessedBit, guessWords } from './guess-words.js';
import type { ArithmeticParameters } from './parameters.js';
import { Polynomial, type Term } from './polynomial.js';
import { Rewriter } from './rewriter.js';
import { SelectAdders } from './select-adders.js';
import { Signatures } from './signatures.js';
import { productTerms } from './tails.js';

/**
 * Some literals that are the binary digits of a polynomial. `bits[0]` is the top one and weighs 2^(maxWidth-1), the next
 * half as much, and so on. The weighted sum equals that of `terms`, modulo 2^maxWidth, on every pattern.
 */
export interface Word {
  readonly bits: readonly Literal[];
  readonly terms: readonly Term[];
}

/** How many top bits to leave off a guessed word, in turn, until its polynomial is found. */
export const DROPPED_BITS: readonly number[] = [0, 1, 2, 4];

/** Recovers words from the gates of one graph. Its literals and variables are those of `graph`, a copy. */
export class WordFinder {
  readonly graph: AdderGraph;
  private simulated: Signatures | undefined;
  private exclusions: Exclusions | undefined;
  private restored = false;

  constructor(
    source: Aig,
    roots: readonly Literal[],
    readonly parameters: ArithmeticParameters,
    public budget: Budget,
    private readonly seed?: number,
  ) {
    this.graph = new AdderGraph(source, roots, parameters, budget);
  }

  get signatures(): Signatures {
    this.simulated ??= new Signatures(
      this.graph.aig,
      this.parameters.signatureWords,
      new Random(this.seed),
      this.budget,
    );
    this.simulated.extend();
    return this.simulated;
  }

  /** The weight of the bit at this place in a word. */
  weight(place: number): bigint {
    return 1n << BigInt(this.parameters.maxWidth - 1 - place);
  }

  /** Reads the final adders as ripple adders, if that is not yet done. */
  restoreAdders(): void {
    if (this.restored) return;
    const adders = new FinalAdders(this.graph, this.signatures, this.parameters, this.budget);
    new SelectAdders(adders).restore(adders.restore());
    this.restored = true;
  }

  /** Runs of these literals that simulation shows to be words. */
  guessWords(literals: readonly Literal[]): GuessedBit[][] {
    return guessWords(this.graph.aig, literals, new Random(this.seed), this.budget);
  }

  /** The word that has these for its top bits, over the inputs and the nodes marked in `stop`. */
  wordUnder(top: readonly Literal[], bareCarries: boolean, stop?: Uint8Array): Word | undefined {
    const bits = top.slice(0, this.parameters.maxWidth);
    const weighted = bits.flatMap((bit, place) => productTerms(this.weight(place), [bit]));
    const terms = this.rewritten(weighted, { bits, bareCarries, stop });
    return terms && { bits, terms };
  }

  /** The same polynomial over the inputs, or nothing if it gets too large on the way. */
  rewritten(
    terms: readonly Term[],
    options: { bits?: Literal[]; bareCarries?: boolean; stop?: Uint8Array } = {},
  ): Term[] | undefined {
    const { graph, parameters, budget } = this;
    this.restoreAdders();
    const polynomial = new Polynomial(parameters.maxWidth);
    for (const term of terms) polynomial.add(term);
    this.exclusions ??= new Exclusions(graph, this.signatures);
    const setup = { graph, exclusions: this.exclusions, parameters, budget, ...options };
    return new Rewriter(polynomial, setup).run() ? polynomial.terms() : undefined;
  }
}
