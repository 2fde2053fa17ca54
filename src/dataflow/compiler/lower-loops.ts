import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { LoopFacts } from '../graph/graph.js';
import type { Expression, ExpressionOf, Name } from '../id/syntax.js';
import { Operator } from '../runtime/operators.js';
import { Builtin, Type } from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import { hasEffects, literal, Value, VOID } from './ir.js';
import { lower } from './lower.js';
import { lowerBlock } from './lower-blocks.js';
import { declareIn, destructure, resolve } from './lower-patterns.js';
import type { Scope } from './scope.js';

interface LoopPlan {
  readonly first: Value[];
  readonly names: readonly (string | undefined)[];
  readonly limit?: LoopFacts['limit'];
  readonly bound?: Value;
  readonly span: Span;
  test(out: Emitter, params: Value[]): Value;
  /** Gives the next value of each param. */
  step(out: Emitter, params: Value[]): Value[];
}

export function emitLoop(out: Emitter, plan: LoopPlan): { stopped: Value; last: Value[] } {
  const params = plan.names.map((name) => new Value(name));
  const last = plan.names.map((name) => new Value(name));
  const bodies = [out.body((inner) => [plan.test(inner, params)]), out.body((inner) => plan.step(inner, params))];
  const op = { kind: 'loop', limit: plan.limit ?? 'default' } as const;
  const args = [plan.bound ?? VOID, ...plan.first];
  return { stopped: out.emit(op, args, plan.span, { params, bodies, outs: [new Value(), ...last] }), last };
}

/** A walk along a range or a list, by one circulating position. */
interface Cursor {
  readonly first: Value;
  more(out: Emitter, position: Value): Value;
  element(out: Emitter, position: Value): Value;
  advance(out: Emitter, position: Value): Value;
}

function rangeCursor(range: ExpressionOf<'range'>, scope: Scope, out: Emitter): Cursor {
  const { span, down } = range;
  const first = lower(range.from, scope, out);
  const end = lower(range.to, scope, out);
  let step = range.step ? lower(range.step, scope, out).resolved : literal(Type.int, 1);
  const sign = down ? -1 : Math.sign(step.literal?.value ?? 0);
  if (down) step = out.operate(Operator.negate, [out.operate(Operator.abs, [step], span)], span);
  const direction = out.operate(Operator.direction, [step], span);
  const more: Cursor['more'] = (inner, position) => {
    if (sign !== 0) return inner.operate(sign > 0 ? Operator.le : Operator.ge, [position, end], span);
    const beyond = inner.operate(Operator.mul, [inner.operate(Operator.sub, [position, end], span), direction], span);
    return inner.operate(Operator.le, [beyond, literal(Type.int, 0)], span);
  };
  const advance: Cursor['advance'] = (inner, position) => inner.operate(Operator.add, [position, step], span);
  return { first, more, element: (_, position) => position, advance };
}

export function cursorOver(source: Expression, scope: Scope, out: Emitter): Cursor {
  if (source.kind === 'range') return rangeCursor(source, scope, out);
  const { span } = source;
  return {
    first: lower(source, scope, out),
    more: (inner, list) => inner.operate(Operator.is, [list, literal(Type.shape, Builtin.cons)], span),
    element: (inner, list) => inner.select(list, Builtin.cons, 0, span),
    advance: (inner, list) => inner.select(list, Builtin.cons, 1, span),
  };
}

type Loop = ExpressionOf<'loop'>;

function scopeWith(names: readonly Name[], values: readonly Value[], outer: Scope): Scope {
  const scope = outer.inner();
  for (const [i, name] of names.entries()) scope.declare(name, { kind: 'value', value: values[i] });
  return scope;
}

function hasBarrier({ body }: Loop): boolean {
  return body.some(({ kind }) => kind === 'barrier');
}

/**
 * Emits the statements of one iteration, and gives the next values of the circulating names. If the body has barriers,
 * the signal of the last one follows these, and the next iteration waits for it.
 */
function lowerIteration(loop: Loop, params: readonly Value[], outer: Scope, out: Emitter): Value[] {
  const { body, circulating } = loop;
  const scope = outer.inner();
  const following = circulating.map((name, i) => {
    const value = new Value(`next ${name.text}`);
    scope.declare({ ...name, key: `next ${name.key}` }, { kind: 'next', param: params[i], value });
    return value;
  });
  const passed = lowerBlock(body, scope, out, () => out.after ?? VOID);
  for (const [i, value] of following.entries()) {
    out.define(value, out.assigned.get(params[i]) ?? params[i], circulating[i].span);
  }
  return hasBarrier(loop) ? [...following, passed] : following;
}

/** How a loop is steered: by a predicate, with perhaps one more circulating value after the user's. */
type Steering = Pick<LoopPlan, 'test' | 'step'> & { readonly extra: Value[] };

function steerFor(loop: Loop, head: Loop['head'] & { kind: 'for' }, scope: Scope, out: Emitter): Steering {
  const cursor = cursorOver(head.generator.source, scope, out);
  const pattern = resolve(head.generator.pattern, scope);
  const own = loop.circulating.length + (hasBarrier(loop) ? 1 : 0);
  const step: LoopPlan['step'] = (inner, params) => {
    const iteration = scopeWith(loop.circulating, params, scope);
    if (pattern.kind !== 'any') destructure(pattern, cursor.element(inner, params[own]), inner, declareIn(iteration));
    return [...lowerIteration(loop, params, iteration, inner), cursor.advance(inner, params[own])];
  };
  return { extra: [cursor.first], test: (inner, params) => cursor.more(inner, params[own]), step };
}

function steerWhile(loop: Loop, test: Expression, first: Value[], scope: Scope, out: Emitter): Steering {
  const scopeOf = (values: Value[]): Scope => scopeWith(loop.circulating, values, scope);
  const predicate = (inner: Emitter, values: Value[]): Value => lower(test, scopeOf(values), inner);
  const step: LoopPlan['step'] = (inner, params) => lowerIteration(loop, params, scopeOf(params), inner);
  const mayTake = (): boolean => out.body((trial) => [predicate(trial, first)]).steps.some(({ op }) => hasEffects(op));
  if (loop.limit !== 'sequential' || !mayTake()) return { extra: [], test: predicate, step };
  // A predicate overlaps the iteration before it, so one with effects moves to that iteration's end, behind a barrier.
  return {
    extra: [predicate(out, first)],
    test: (_, params) => params[first.length],
    step: (inner, params) => {
      const following = step(inner, params);
      inner.barrier(0, test.span);
      return [...following, predicate(inner, following)];
    },
  };
}

function firstValue(name: Name, scope: Scope, out: Emitter): Value {
  if (scope.find(name.key)) return lower({ kind: 'name', name, span: name.span }, scope, out);
  throw new GatefoldError(`'${name.text}' has a next value but no first one`, {
    span: name.span,
    hint: `bind ${name.text} in a block around the loop`,
  });
}

export function limitOf({ limit }: Pick<Loop, 'limit'>, scope: Scope, out: Emitter): Pick<LoopPlan, 'limit' | 'bound'> {
  if (limit === undefined || limit === 'unbounded') return { limit };
  return { limit: 'given', bound: limit === 'sequential' ? literal(Type.int, 1) : lower(limit, scope, out) };
}

export function lowerLoop(loop: Loop, scope: Scope, out: Emitter): Value {
  const { head, circulating, result } = loop;
  const first = circulating.map((name) => firstValue(name, scope, out));
  const barrier = loop.body.find(({ kind }) => kind === 'barrier');
  if (barrier) {
    first.push(VOID);
    scope.program.loopBarriers.add(barrier.span);
  }
  const { extra, test, step } =
    head.kind === 'for' ? steerFor(loop, head, scope, out) : steerWhile(loop, head.test, first, scope, out);
  const names = [...first, ...extra].map((_, i) => circulating.at(i)?.text);
  const testBehindBarrier: LoopPlan['test'] = (inner, params) =>
    inner.behind(params[circulating.length], () => inner.held(test(inner, params), span));
  const span = head.kind === 'for' ? head.generator.source.span : head.test.span;
  const { stopped, last } = emitLoop(out, {
    first: [...first, ...extra],
    names,
    ...limitOf(loop, scope, out),
    span,
    test: hasBarrier(loop) ? testBehindBarrier : test,
    step,
  });
  if (!result) return VOID;
  return out.behind(stopped, () => {
    const value = lower(result, scopeWith(circulating, last, scope), out);
    return last.includes(value) ? value : out.held(value, result.span);
  });
}
