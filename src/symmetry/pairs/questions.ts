import { lowestBit } from '../../base/bits.js';
import { ESSENTIAL, type Ledger, UNKNOWN } from './ledger.js';
import type { Seed } from './patterns.js';
import type { Subject } from './subject.js';
import { A_IDLE_AT_0, A_IDLE_AT_1, bothForms, COMPLEMENTED, E, N } from './types.js';

/** Is the output independent of input `a`? */
export interface VacuityQuestion {
  readonly kind: 'vacuous';
  readonly a: number;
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

/** A counterexample comes as a seed, whose simulation closes the claim along with many others. */
export type Answer = 'proved' | 'unknown' | Seed;

export type Prover = (subject: Subject, question: Question) => Answer;

const A_IDLE = A_IDLE_AT_0 | A_IDLE_AT_1;

export function recordProof(ledger: Ledger, question: Question): void {
  if (question.kind === 'vacuous') ledger.dropInput(question.a);
  else if (question.kind === 'pair') ledger.prove(question.a, question.b, 1 << question.type);
  else for (const claim of question.claims) recordProof(ledger, claim);
}

/** Asks about each open claim among `types` on a pair, looking afresh after every answer. */
export function* pairQuestions(ledger: Ledger, a: number, b: number, types: number): Generator<PairQuestion> {
  for (let left = types & ledger.openOf(a, b); left !== 0; left &= (left - 1) & ledger.openOf(a, b)) {
    yield { kind: 'pair', a, b, type: lowestBit(left) };
  }
}

function idleClaims(ledger: Ledger, a: number, types: number): PairQuestion[] {
  const claims: PairQuestion[] = [];
  for (let b = 0; b < ledger.inputs; b++) {
    if (b === a) continue;
    for (let left = ledger.openOf(a, b) & types; left !== 0; left &= left - 1) {
      claims.push({ kind: 'pair', a, b, type: lowestBit(left) });
    }
  }
  return claims;
}

/** A bundle is asked again, without its refuted claims, for as long as it shrinks. */
function* idleQuestions(ledger: Ledger, a: number, types: number, bundled: boolean): Generator<Question> {
  let claims = idleClaims(ledger, a, types);
  while (bundled && claims.length > 1) {
    const { length } = claims;
    yield { kind: 'bundle', a, claims };
    claims = idleClaims(ledger, a, types);
    if (claims.length === length) return;
  }
  for (const { b, type } of claims) yield* pairQuestions(ledger, a, b, 1 << type);
}

function nextOpen(ledger: Ledger, a: number, from: number, types: number): number {
  const { open, inputs } = ledger;
  const row = ledger.rowStart(a);
  let b = from;
  while (b < inputs && (open[row + b] & types) === 0) b++;
  return b;
}

/**
 * One sweep over all that is open, in the order that teaches most: the support, then swaps, which merge inputs, then
 * single-variable claims. It visits inputs in the given order, and reads the ledger as it goes.
 */
export function* sweep(ledger: Ledger, order: readonly number[], bundled: boolean): Generator<Question> {
  for (const a of order) if (ledger.dependence[a] === UNKNOWN) yield { kind: 'vacuous', a };
  const swaps = bothForms(N | E);
  for (const a of order) {
    if (ledger.rowMayBeOpen[a] === 0) continue;
    for (let b = nextOpen(ledger, a, a + 1, swaps); b < ledger.inputs; b = nextOpen(ledger, a, b + 1, swaps)) {
      yield* pairQuestions(ledger, a, b, swaps);
    }
  }
  ledger.review();
  for (const a of order) {
    if (ledger.settled) return;
    if (ledger.dependence[a] !== ESSENTIAL) continue;
    yield* idleQuestions(ledger, a, A_IDLE, bundled);
    yield* idleQuestions(ledger, a, A_IDLE << COMPLEMENTED, bundled);
  }
}
