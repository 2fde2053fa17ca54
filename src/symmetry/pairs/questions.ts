import { lowestBit } from '../../base/bits.js';
import { ESSENTIAL, type Ledger, UNKNOWN } from './ledger.js';
import type { Seed } from './patterns.js';
import type { Subject } from './subject.js';
import { A_IDLE_AT_0, A_IDLE_AT_1, bothForms, COMPLEMENTED, E, N } from './types.js';

/** Is the output independent of all these inputs? */
export interface VacuityQuestion {
  readonly kind: 'vacuous';
  readonly inputs: readonly number[];
}

/** Does the claim numbered `type` hold of inputs `a` and `b`, in that order? */
export interface PairQuestion {
  readonly kind: 'pair';
  readonly a: number;
  readonly b: number;
  readonly type: number;
}

/** Do all these single-variable claims on `a` hold? They are all plain or all complemented. */
export interface BundleQuestion {
  readonly kind: 'bundle';
  readonly a: number;
  readonly claims: readonly PairQuestion[];
}

export type Question = VacuityQuestion | PairQuestion | BundleQuestion;

/** A refutation may come with its counterexample as a seed, whose simulation closes many other claims too. */
export type Answer = 'proved' | 'refuted' | 'unknown' | Seed;

export type Prover = (subject: Subject, question: Question) => Answer;

const A_IDLE = A_IDLE_AT_0 | A_IDLE_AT_1;

function recordProof(ledger: Ledger, question: Question): void {
  if (question.kind === 'vacuous') for (const a of question.inputs) ledger.dropInput(a);
  else if (question.kind === 'pair') ledger.prove(question.a, question.b, 1 << question.type);
  else for (const claim of question.claims) recordProof(ledger, claim);
}

/** Enters an answer in the ledger. Of a refuted bundle, only simulation can tell which claims fell. */
export function record(ledger: Ledger, question: Question, answer: Answer): void {
  if (answer === 'proved') recordProof(ledger, question);
  else if (answer !== 'unknown' && question.kind === 'pair') ledger.refute(question.a, question.b, 1 << question.type);
}

/** Asks about each open claim among `types` on a pair, looking afresh after every answer. */
export function* pairQuestions(ledger: Ledger, a: number, b: number, types: number): Generator<PairQuestion> {
  for (let left = types & ledger.openOf(a, b); left !== 0; left &= (left - 1) & ledger.openOf(a, b)) {
    yield { kind: 'pair', a, b, type: lowestBit(left) };
  }
}

function idleClaims(ledger: Ledger, a: number, types: number): PairQuestion[] {
  const claims: PairQuestion[] = [];
  for (const b of ledger.partners(a)) {
    for (let left = ledger.openOf(a, b) & types; left !== 0; left &= left - 1) {
      claims.push({ kind: 'pair', a, b, type: lowestBit(left) });
    }
  }
  return claims;
}

/** A bundle is asked again, without its refuted claims, for as long as it shrinks; then its claims one by one. */
function* idleQuestions(ledger: Ledger, a: number, types: number, bundled: boolean): Generator<Question> {
  let claims = idleClaims(ledger, a, types);
  while (bundled && claims.length > 1) {
    const { length } = claims;
    yield { kind: 'bundle', a, claims };
    claims = idleClaims(ledger, a, types);
    if (claims.length === length) break;
  }
  for (const { b, type } of claims) yield* pairQuestions(ledger, a, b, 1 << type);
}

/**
 * An input picked at random is as likely to be hard to sensitise as any, so its witness shows many others. Vacuous
 * inputs come in crowds, so when one has no witness, the rest are tried at once.
 */
function* supportQuestions(ledger: Ledger, order: readonly number[], bundled: boolean): Generator<Question> {
  const isUnknown = (a: number): boolean => ledger.dependence[a] === UNKNOWN;
  let crowd = bundled;
  for (const a of order) {
    if (!isUnknown(a)) continue;
    yield { kind: 'vacuous', inputs: [a] };
    if (ledger.dependence[a] === ESSENTIAL) continue;
    for (let inputs = order.filter(isUnknown); crowd && inputs.length > 1; ) {
      const { length } = inputs;
      yield { kind: 'vacuous', inputs };
      inputs = inputs.filter(isUnknown);
      crowd = inputs.length < length;
    }
  }
}

/**
 * One sweep over all that is open, in the order that teaches most: the support, then swaps, which merge inputs, then
 * single-variable claims. It visits inputs in the given order, and reads the ledger as it goes.
 */
export function* sweep(ledger: Ledger, order: readonly number[], bundled: boolean): Generator<Question> {
  yield* supportQuestions(ledger, order, bundled);
  const swaps = bothForms(N | E);
  for (const a of order) {
    if (ledger.openInRow[a] === 0) continue;
    for (let b = ledger.next(ledger.open, a, a, swaps); b < ledger.inputs; b = ledger.next(ledger.open, a, b, swaps)) {
      yield* pairQuestions(ledger, a, b, swaps);
    }
  }
  for (const a of order) {
    if (ledger.openPairs === 0) return;
    if (ledger.dependence[a] !== ESSENTIAL) continue;
    yield* idleQuestions(ledger, a, A_IDLE, bundled);
    yield* idleQuestions(ledger, a, A_IDLE << COMPLEMENTED, bundled);
  }
}
