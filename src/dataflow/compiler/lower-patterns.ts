import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { counted } from '../../base/text.js';
import type { Access, Clause, Name, Pattern, Semantics } from '../id/syntax.js';
import { Operator } from '../runtime/operators.js';
import { Type } from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import { FALSE, literal, TRUE, type Value, VOID } from './ir.js';
import { lower } from './lower.js';
import type { Scope } from './scope.js';

/** A pattern whose names have been told apart into constructors and variables. */
type Resolved = { readonly span: Span } & (
  | { readonly kind: 'any' }
  | { readonly kind: 'variable' | 'next'; readonly name: Name; readonly access?: Access }
  | { readonly kind: 'equal'; readonly value: Value }
  | { readonly kind: 'object'; readonly shape: number; readonly isTuple: boolean; readonly items: readonly Resolved[] }
);

export type Variable = Resolved & { readonly kind: 'variable' | 'next' };

/** Matching never looks into an M-field: it is left alone, or taken or examined once the match has succeeded. */
function resolveField(pattern: Pattern, semantics: Semantics | undefined, scope: Scope): Resolved {
  const { span } = pattern;
  if (semantics !== 'M') return resolve(pattern, scope);
  if (pattern.kind === 'taken') return { kind: 'variable', name: pattern.name, access: pattern.access, span };
  if (pattern.kind === 'named' && pattern.name.key === '_') return { kind: 'any', span };
  throw new GatefoldError('this is an M-field', { span, hint: 'write (!x) to take it, (!!x) to examine it, or _' });
}

export function resolve(pattern: Pattern, scope: Scope): Resolved {
  const { span } = pattern;
  if (pattern.kind === 'taken') throw new GatefoldError('only an M-field can be taken by a pattern', { span });
  if (pattern.kind === 'text') {
    return { kind: 'equal', value: literal(Type.pointer, scope.shapes.text(pattern.sort, pattern.text, span)), span };
  }
  if (pattern.kind === 'next') return pattern;
  if (pattern.kind === 'literal') {
    const { type, value } = pattern.literal;
    return type === Type.void ? { kind: 'any', span } : { kind: 'equal', value: literal(type, value), span };
  }
  if (pattern.kind === 'tuple') {
    const items = pattern.items.map((item) => resolve(item, scope));
    return { kind: 'object', shape: scope.shapes.tuple(items.length, span), isTuple: true, items, span };
  }
  const { name } = pattern;
  const found = scope.find(name.key, (meaning) => meaning.kind === 'primitive' && meaning.shape !== undefined);
  const maker = found?.kind === 'primitive' ? found : undefined;
  const items = pattern.items.map((item, i) => resolveField(item, maker?.semantics?.[i], scope));
  if (maker?.shape !== undefined && maker.arity === items.length) {
    return { kind: 'object', shape: maker.shape, isTuple: false, items, span };
  }
  if (items.length === 0) return name.key === '_' ? { kind: 'any', span } : { kind: 'variable', name, span };
  if (maker)
    throw new GatefoldError(`'${name.text}' has ${counted(maker.arity, 'field')}, not ${items.length}`, { span });
  throw new GatefoldError(`'${name.text}' is not a constructor`, { span, hint: "a function is defined with 'def'" });
}

export function variablesOf(pattern: Resolved): Variable[] {
  if (pattern.kind === 'object') return pattern.items.flatMap(variablesOf);
  return pattern.kind === 'variable' || pattern.kind === 'next' ? [pattern] : [];
}

export function isRefutable(pattern: Resolved): boolean {
  return (
    pattern.kind === 'equal' || (pattern.kind === 'object' && (!pattern.isTuple || pattern.items.some(isRefutable)))
  );
}

/** A pattern, and how to get the value that it must match, which is fetched only once earlier tests have passed. */
interface Trial {
  readonly pattern: Resolved;
  subject(out: Emitter): Value;
}

function allPass(trials: readonly Trial[], out: Emitter): Value {
  const [first, ...rest] = trials.filter(({ pattern }) => isRefutable(pattern));
  if (!first) return TRUE;
  const { pattern } = first;
  const { span } = pattern;
  const subject = first.subject(out);
  let test = TRUE;
  if (pattern.kind === 'equal') test = out.operate(Operator.eq, [subject, pattern.value], span);
  if (pattern.kind === 'object') {
    const { shape, items, isTuple } = pattern;
    if (!isTuple) test = out.operate(Operator.is, [subject, literal(Type.shape, shape)], span);
    const fields = items.map(
      (item, i): Trial => ({ pattern: item, subject: (arm) => arm.select(subject, shape, i, span) }),
    );
    rest.unshift(...fields.filter((field) => isRefutable(field.pattern)));
  }
  if (rest.length === 0) return test;
  return out.choose(
    test,
    (arm) => allPass(rest, arm),
    () => FALSE,
    span,
  );
}

/** Whether each value matches its pattern, tried from the left. */
export function matches(patterns: readonly Resolved[], values: readonly Value[], out: Emitter): Value {
  return allPass(
    patterns.map((pattern, i) => ({ pattern, subject: () => values[i] })),
    out,
  );
}

type Binder = (variable: Variable, value: Value) => void;

function takeApart(pattern: Resolved, value: Value, out: Emitter, bind: Binder): void {
  if (pattern.kind === 'variable' || pattern.kind === 'next') bind(pattern, value);
  if (pattern.kind !== 'object') return;
  for (const [i, item] of pattern.items.entries()) {
    const { shape, span } = pattern;
    if (item.kind === 'variable' && item.access)
      bind(item, out.read(out.address(value, shape, i, span), item.access, item.span));
    else if (variablesOf(item).length > 0) takeApart(item, out.select(value, shape, i, span), out, bind);
  }
}

/** Takes apart a value that has to match. */
export function destructure(pattern: Resolved, value: Value, out: Emitter, bind: Binder): void {
  const { span } = pattern;
  if (isRefutable(pattern)) {
    const fail = (arm: Emitter): Value => arm.operate(Operator.mismatch, [value], span);
    out.choose(matches([pattern], [value], out), () => VOID, fail, span);
  }
  takeApart(pattern, value, out, bind);
}

export function declareIn(scope: Scope): Binder {
  return ({ name }, value) => {
    if (!value.literal) value.name ??= name.text;
    scope.declare(name, { kind: 'value', value });
  };
}

/** A scope with the variables of patterns that are known to match. */
export function scopeOfMatch(
  patterns: readonly Resolved[],
  values: readonly Value[],
  scope: Scope,
  out: Emitter,
): Scope {
  const inner = scope.inner();
  for (const [i, pattern] of patterns.entries()) takeApart(pattern, values[i], out, declareIn(inner));
  return inner;
}

/** The body of the first clause that matches. */
export function lowerClauses(
  [clause, ...rest]: readonly Clause[],
  values: readonly Value[],
  scope: Scope,
  out: Emitter,
  span: Span,
): Value {
  const patterns = clause.patterns.map((pattern) => resolve(pattern, scope));
  const matched = (arm: Emitter): Value => lower(clause.body, scopeOfMatch(patterns, values, scope, arm), arm);
  const tested = patterns.findIndex(isRefutable);
  if (tested < 0 && rest.length === 0) return matched(out);
  const otherwise = (arm: Emitter): Value =>
    rest.length > 0
      ? lowerClauses(rest, values, scope, arm, span)
      : arm.operate(Operator.mismatch, [values[tested]], span);
  return out.choose(matches(patterns, values, out), matched, otherwise, span);
}
