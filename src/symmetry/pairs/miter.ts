import { type Aig, FALSE, type Literal, not, TRUE } from '../../logic/aig.js';
import { VACUOUS } from './ledger.js';
import { HELD, type Seed } from './patterns.js';
import type { PairQuestion, Question } from './questions.js';
import type { Subject } from './subject.js';
import type { TwinSweeper } from './twin-sweeper.js';
import { COMPARISONS } from './types.js';

export interface Claim {
  readonly subject: Subject;
  readonly question: PairQuestion;
}

/** Turns questions into literals that are true exactly on their counterexamples, in nodes added to the graph. */
export class Miter {
  private readonly baseSize: number;
  /** Each node under the two assignments being compared. */
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  /** The comparison for which each node was last rebuilt. */
  private readonly built: Int32Array;
  private comparison = 0;
  private sweeper: TwinSweeper | undefined;

  constructor(private readonly aig: Aig) {
    this.baseSize = aig.size;
    this.left = new Int32Array(aig.size);
    this.right = new Int32Array(aig.size);
    this.built = new Int32Array(aig.size);
  }

  /** Drops the nodes of earlier questions, and returns the literal for this one. Often hashing alone makes it false. */
  pose(subject: Subject, question: Question, sweeper?: TwinSweeper): Literal {
    const { aig } = this;
    const { dependence } = subject.ledger;
    this.begin(sweeper);
    // Inputs known to be vacuous are tied off, which often removes most of the logic.
    for (let a = dependence.indexOf(VACUOUS); a >= 0; a = dependence.indexOf(VACUOUS, a + 1)) {
      this.assign(subject.inputs[a], FALSE, FALSE);
    }
    if (question.kind === 'vacuous') {
      // One side has every input at 0. The other leaves them free, or for a lone input takes its only other value.
      for (const a of question.inputs) {
        this.assign(subject.inputs[a], FALSE, question.inputs.length > 1 ? 2 * subject.inputs[a] : TRUE);
      }
      const changes = this.mismatch(subject, false);
      return aig.or(changes, aig.xor(of(this.left, subject.care), of(this.right, subject.care)));
    }
    if (question.kind === 'pair') {
      this.assignPair(subject, question);
      return this.mismatch(subject, COMPARISONS[question.type].complemented);
    }
    this.assign(subject.inputs[question.a], FALSE, TRUE);
    const condition = ({ b, type }: PairQuestion): Literal => 2 * subject.inputs[b] + 1 - (COMPARISONS[type].first & 1);
    const mismatch = this.mismatch(subject, COMPARISONS[question.claims[0].type].complemented);
    return aig.and(mismatch, aig.orAll(question.claims.map(condition)));
  }

  /** The literals for one claim on the same two inputs of several outputs, whose shared logic is rebuilt only once. */
  poseAlike(claims: readonly Claim[], sweeper?: TwinSweeper): Literal[] {
    this.begin(sweeper);
    this.assignPair(claims[0].subject, claims[0].question);
    return claims.map(({ subject, question }) => this.mismatch(subject, COMPARISONS[question.type].complemented));
  }

  private begin(sweeper: TwinSweeper | undefined): void {
    this.aig.truncate(this.baseSize);
    this.comparison++;
    this.sweeper = sweeper;
    sweeper?.begin(this.baseSize);
  }

  private assignPair({ inputs }: Subject, { a, b, type }: PairQuestion): void {
    const { first, second } = COMPARISONS[type];
    this.assign(inputs[a], first >> 1, second >> 1);
    this.assign(inputs[b], first & 1, second & 1);
  }

  /**
   * A counterexample to several inputs' vacuity differs in many of them from a pattern with another outcome.
   * Halving the difference finds two such patterns that are neighbours, and leaves one of them in the seed.
   */
  narrow(subject: Subject, suspects: readonly number[], seed: Seed): void {
    const { codes } = seed;
    const outcome = (cleared: readonly number[]): number => {
      const pattern = codes.map((code) => code & 1);
      for (const a of cleared) pattern[a] = 0;
      return this.evaluate(subject, pattern);
    };
    const raised = suspects.filter((a) => codes[a] & 1);
    const original = outcome([]);
    let same = 0;
    for (let different = raised.length; different - same > 1; ) {
      const middle = (same + different) >> 1;
      if (outcome(raised.slice(0, middle)) === original) same = middle;
      else different = middle;
    }
    for (const a of suspects) codes[a] = HELD + (codes[a] & 1);
    for (const a of raised.slice(0, same)) codes[a] = HELD;
  }

  /** An output on one pattern: 0, 1, or 2 where it is unspecified. */
  private evaluate({ inputs, gates, value, care }: Subject, pattern: Uint8Array): number {
    const { left: values } = this;
    const { fanin0, fanin1 } = this.aig;
    for (let i = 0; i < inputs.length; i++) values[inputs[i]] = pattern[i];
    for (let i = 0; i < gates.length; i++)
      values[gates[i]] = of(values, fanin0[gates[i]]) & of(values, fanin1[gates[i]]);
    return of(values, care) ? of(values, value) : 2;
  }

  private assign(node: number, left: Literal, right: Literal): void {
    this.left[node] = left;
    this.right[node] = right;
    this.built[node] = this.comparison;
  }

  private mismatch(subject: Subject, complemented: boolean): Literal {
    const { aig, left, right } = this;
    this.rebuild(subject);
    const differs = aig.xor(of(left, subject.value), of(right, subject.value));
    const specified = aig.and(of(left, subject.care), of(right, subject.care));
    return aig.and(specified, complemented ? not(differs) : differs);
  }

  private rebuild({ inputs, gates }: Subject): void {
    const { aig, left, right, built, comparison, sweeper } = this;
    // Growth may replace these arrays, but the old ones still hold every node that is read here.
    const { fanin0, fanin1 } = aig;
    for (let i = 0; i < inputs.length; i++) {
      if (built[inputs[i]] !== comparison) this.assign(inputs[i], 2 * inputs[i], 2 * inputs[i]);
    }
    for (let i = 0; i < gates.length; i++) {
      const node = gates[i];
      if (built[node] === comparison) continue;
      built[node] = comparison;
      const x = fanin0[node];
      const y = fanin1[node];
      const leftX = left[x >> 1] ^ (x & 1);
      const leftY = left[y >> 1] ^ (y & 1);
      const rightX = right[x >> 1] ^ (x & 1);
      const rightY = right[y >> 1] ^ (y & 1);
      left[node] = leftX === x && leftY === y ? 2 * node : aig.and(leftX, leftY);
      right[node] = rightX === leftX && rightY === leftY ? left[node] : aig.and(rightX, rightY);
      if (sweeper) right[node] = sweeper.merge(left[node], right[node]);
    }
  }
}

function of(copies: Int32Array, literal: Literal): Literal {
  return copies[literal >> 1] ^ (literal & 1);
}

/**
 * Makes a seed of a counterexample, given the code of each of the output's inputs. The pair's own inputs go to a corner next to
 * both cofactors, so that single flips show the mismatch.
 */
export function seedOf({ inputs }: Subject, question: Question, codeOf: (input: number) => number): Seed {
  const codes = new Uint8Array(inputs.length);
  for (let i = 0; i < inputs.length; i++) codes[i] = codeOf(i);
  if (question.kind === 'pair') {
    const { first, second } = COMPARISONS[question.type];
    const corner = (first ^ second) === 3 ? first ^ 1 : first;
    codes[question.a] = HELD + (corner >> 1);
    codes[question.b] = HELD + (corner & 1);
  }
  return { inputs, codes };
}
