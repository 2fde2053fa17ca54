import { type Aig, type Literal, not } from '../../logic/aig.js';
import { FREE, HELD, type Seed } from './patterns.js';
import type { PairQuestion, Question } from './questions.js';
import type { Subject } from './subject.js';
import { COMPARISONS } from './types.js';

/** Turns questions into literals that are true exactly on their counterexamples, in nodes added to the graph. */
export class Miter {
  private readonly baseSize: number;
  /** Each node under the two assignments being compared. */
  private readonly left: Int32Array;
  private readonly right: Int32Array;
  /** The comparison for which each node was last rebuilt. */
  private readonly built: Int32Array;
  private comparison = 0;

  constructor(private readonly aig: Aig) {
    this.baseSize = aig.size;
    this.left = new Int32Array(aig.size);
    this.right = new Int32Array(aig.size);
    this.built = new Int32Array(aig.size);
  }

  /** Drops the nodes of earlier questions, and returns the literal for this one. Often hashing alone makes it false. */
  pose(subject: Subject, question: Question): Literal {
    const { aig } = this;
    aig.truncate(this.baseSize);
    this.comparison++;
    const a = subject.inputs[question.a];
    if (question.kind === 'pair') {
      const { first, second } = COMPARISONS[question.type];
      this.assign(a, first >> 1, second >> 1);
      this.assign(subject.inputs[question.b], first & 1, second & 1);
      return this.poseAlike(subject, question.type);
    }
    this.assign(a, 0, 1);
    if (question.kind === 'vacuous') {
      const changes = this.mismatch(subject, false);
      return aig.or(changes, aig.xor(of(this.left, subject.care), of(this.right, subject.care)));
    }
    const condition = ({ b, type }: PairQuestion): Literal => 2 * subject.inputs[b] + 1 - (COMPARISONS[type].first & 1);
    return aig.and(this.poseAlike(subject, question.claims[0].type), aig.orAll(question.claims.map(condition)));
  }

  /** The comparison of the last question, made on any output. Logic that outputs share is rebuilt only once. */
  poseAlike(subject: Subject, type: number): Literal {
    return this.mismatch(subject, COMPARISONS[type].complemented);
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
    const { aig, left, right, built, comparison } = this;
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
  codes[question.a] = FREE;
  if (question.kind === 'pair') {
    const { first, second } = COMPARISONS[question.type];
    const corner = (first ^ second) === 3 ? first ^ 1 : first;
    codes[question.a] = HELD + (corner >> 1);
    codes[question.b] = HELD + (corner & 1);
  }
  return { inputs, codes };
}
