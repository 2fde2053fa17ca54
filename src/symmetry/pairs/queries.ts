import { lowestBit } from '../../base/bits.js';
import { ESSENTIAL, type Ledger, UNKNOWN } from './ledger.js';
import type { Output } from './output.js';
import type { Seed } from './simulate/patterns.js';
import { A_IDLE_AT_0, A_IDLE_AT_1, bothForms, COMPLEMENTED, E, N } from './types.js';

/** Is the output independent of all these inputs? */
export interface VacuityQuery {
  readonly kind: 'vacuous';
  readonly inputs: readonly number[];
}

/** Does the type numbered `type` hold of inputs `a` and `b`, in that order? */
export interface PairQuery {
  readonly kind: 'pair';
  readonly a: number;
  readonly b: number;
  readonly type: number;
}

/** Do all these single-variable candidates on `a` hold? They are all plain or all complemented. */
export interface BundleQuery {
  readonly kind: 'bundle';
  readonly a: number;
  readonly candidates: readonly PairQuery[];
}

/** Are all these inputs idle while `b` has the value that `type` names? Only for an output without don't-cares. */
export interface ConditionQuery {
  readonly kind: 'condition';
  readonly inputs: readonly number[];
  readonly b: number;
  readonly type: number;
}

export type Query = VacuityQuery | PairQuery | BundleQuery | ConditionQuery;

/** A refutation may come with its counterexample as a seed, whose simulation closes many other candidates too. */
export type Answer = 'proved' | 'refuted' | 'unknown' | Seed;

export type Prover = (output: Output, query: Query) => Answer;

/** Which candidates to ask about: the support and the types that exchange two inputs; the single-variable types. */
export type Topic = 'swaps' | 'idle';

const A_IDLE = A_IDLE_AT_0 | A_IDLE_AT_1;
const SWAPS = bothForms(N | E);

/** Whether a query stands for several candidates. When it is refuted, only simulation can tell which of them fell. */
export function isPlural(query: Query): boolean {
  return query.kind !== 'pair' && (query.kind !== 'vacuous' || query.inputs.length > 1);
}

/** The number of a type that compares the query's sides as it does. */
export function typeOf(query: Query): number {
  if (query.kind === 'vacuous') return 0;
  return query.kind === 'bundle' ? query.candidates[0].type : query.type;
}

function recordProof(ledger: Ledger, query: Query): void {
  if (query.kind === 'vacuous') ledger.dropInputs(query.inputs);
  else if (query.kind === 'pair') ledger.prove(query.a, query.b, 1 << query.type);
  else if (query.kind === 'condition') for (const a of query.inputs) ledger.prove(a, query.b, 1 << query.type);
  else for (const candidate of query.candidates) recordProof(ledger, candidate);
}

export function record(ledger: Ledger, query: Query, answer: Answer): void {
  if (answer === 'proved') recordProof(ledger, query);
  else if (answer === 'unknown' || isPlural(query)) return;
  else if (query.kind === 'pair') ledger.refute(query.a, query.b, 1 << query.type);
  else if (query.kind === 'vacuous') ledger.dependence[query.inputs[0]] = ESSENTIAL;
}

/** Asks about each open candidate among `types` on a pair, looking afresh after every answer. */
export function* pairQueries(ledger: Ledger, a: number, b: number, types: number): Generator<PairQuery> {
  for (let left = types & ledger.openOf(a, b); left !== 0; left &= (left - 1) & ledger.openOf(a, b)) {
    yield { kind: 'pair', a, b, type: lowestBit(left) };
  }
}

function idleCandidates(ledger: Ledger, a: number, types: number): PairQuery[] {
  const candidates: PairQuery[] = [];
  for (let b = ledger.nextOpen(a, -1); b < ledger.inputs; b = ledger.nextOpen(a, b)) {
    for (let left = ledger.openOf(a, b) & types; left !== 0; left &= left - 1) {
      candidates.push({ kind: 'pair', a, b, type: lowestBit(left) });
    }
  }
  return candidates;
}

/** A bundle is asked again, without its refuted candidates, for as long as it shrinks; then those one by one. */
function* idleQueries(ledger: Ledger, a: number, types: number, plural: boolean): Generator<Query> {
  let candidates = idleCandidates(ledger, a, types);
  while (plural && candidates.length > 1) {
    const { length } = candidates;
    yield { kind: 'bundle', a, candidates };
    candidates = idleCandidates(ledger, a, types);
    if (candidates.length === length) break;
  }
  for (const { b, type } of candidates) yield* pairQueries(ledger, a, b, 1 << type);
}

/** An enable or a select line idles many inputs that have few conditions each, and one query proves them all. */
function* conditionQueries(ledger: Ledger, b: number): Generator<Query> {
  const { openInRow, dependence } = ledger;
  for (const mask of [A_IDLE_AT_0, A_IDLE_AT_1]) {
    const idles = (a: number): boolean =>
      2 * openInRow[a] < openInRow[b] && dependence[a] === ESSENTIAL && (ledger.openOf(a, b) & mask) !== 0;
    const inputs = ledger.partners(b).filter(idles);
    if (inputs.length > 2) yield { kind: 'condition', inputs, b, type: lowestBit(mask) };
  }
}

/**
 * An input picked at random is as likely to be hard to sensitise as any, so its witness shows many others. Vacuous
 * inputs come in crowds, so when one has no witness, the rest are tried at once.
 */
function* supportQueries(ledger: Ledger, order: readonly number[], plural: boolean): Generator<Query> {
  const isUnknown = (a: number): boolean => ledger.dependence[a] === UNKNOWN;
  let crowd = plural;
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

/** Neighbours in declared order tend to meet soon in the logic, which keeps a proof small. */
function* swapQueries(ledger: Ledger, order: readonly number[]): Generator<Query> {
  for (const a of order) {
    for (let b = ledger.nextOpen(a, a); b < ledger.inputs; b = ledger.nextOpen(a, b)) {
      yield* pairQueries(ledger, a, b, SWAPS);
    }
  }
}

/**
 * One sweep over what is open, in the order that teaches most: the support, then swaps, which merge inputs, then
 * single-variable candidates. It visits inputs in the given order, and reads the ledger as it goes.
 */
export function* queriesOf(
  ledger: Ledger,
  topics: readonly Topic[],
  order: readonly number[],
  plural: boolean,
): Generator<Query> {
  if (topics.includes('swaps')) {
    yield* supportQueries(ledger, order, plural);
    yield* swapQueries(ledger, order);
  }
  if (!topics.includes('idle') || (ledger.types & ~SWAPS) === 0) return;
  for (const b of plural && ledger.complete ? order : []) {
    if (ledger.openInRow[b] > 2 && ledger.dependence[b] === ESSENTIAL) yield* conditionQueries(ledger, b);
  }
  for (const a of order) {
    if (ledger.openInRow[a] === 0 || ledger.dependence[a] !== ESSENTIAL) continue;
    yield* idleQueries(ledger, a, A_IDLE, plural);
    yield* idleQueries(ledger, a, A_IDLE << COMPLEMENTED, plural);
  }
}
