import type { ExpressionOf, Generator } from '../id/syntax.js';
import { Operator } from '../runtime/operators.js';
import { Builtin, Type } from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import { literal, type Value, VOID } from './ir.js';
import { lower } from './lower.js';
import { cursorOver, emitLoop, limitOf } from './lower-loops.js';
import { declareIn, destructure, isRefutable, matches, resolve, scopeOfMatch } from './lower-patterns.js';
import type { Scope } from './scope.js';

/** Emits the work for one element. It may pass a value on to the next element; `VOID` means that there is none. */
type Visit = (scope: Scope, out: Emitter, carried: Value) => Value;

function filtered([filter, ...rest]: Generator['filters'], visit: Visit): Visit {
  if (!filter) return visit;
  return (scope, out, carried) => {
    const keep = (arm: Emitter): Value => filtered(rest, visit)(scope, arm, carried);
    const skip = (): Value => carried;
    const test = lower(filter.test, scope, out);
    return out.choose(test, filter.keep ? keep : skip, filter.keep ? skip : keep, filter.test.span);
  };
}

/** `pat = e` among the generators. */
function bound({ pattern, source }: Generator, visit: Visit): Visit {
  return (scope, out, carried) => {
    const inner = scope.inner();
    destructure(resolve(pattern, scope), lower(source, scope, out), out, declareIn(inner));
    return visit(inner, out, carried);
  };
}

/** One loop for each `pat <- e`, the first outermost. An element that does not fit its pattern is passed over. */
function generated([generator, ...rest]: readonly Generator[], visit: Visit): Visit {
  if (!generator) return visit;
  const visitInner = filtered(generator.filters, generated(rest, visit));
  if (generator.binds) return bound(generator, visitInner);
  return (scope, out, carried) => {
    const { span } = generator.source;
    const cursor = cursorOver(generator.source, scope, out);
    const pattern = resolve(generator.pattern, scope);
    const step = (body: Emitter, [position, current = VOID]: Value[]): Value[] => {
      const element = [cursor.element(body, position)];
      const keep = (arm: Emitter): Value => visitInner(scopeOfMatch([pattern], element, scope, arm), arm, current);
      const result = isRefutable(pattern)
        ? body.choose(matches([pattern], element, body), keep, () => current, span)
        : keep(body);
      return [cursor.advance(body, position), ...(carried === VOID ? [] : [result])];
    };
    const first = carried === VOID ? [cursor.first] : [cursor.first, carried];
    const test = (inner: Emitter, [position]: Value[]): Value => cursor.more(inner, position);
    return (
      emitLoop(out, { first, names: first.map(() => undefined), ...limitOf(generator, scope, out), span, test, step })
        .last[1] ?? VOID
    );
  };
}

/** The list grows at its open end: each element stores a new cell in the empty tail of the one before. */
export function lowerList({ element, generators, span }: ExpressionOf<'list'>, scope: Scope, out: Emitter): Value {
  const newCell = (inner: Emitter): Value => inner.operate(Operator.record, [literal(Type.shape, Builtin.cons)], span);
  const slot = (inner: Emitter, cell: Value, n: number): Value =>
    inner.operate(Operator.slot, [cell, literal(Type.int, n)], span);
  const append: Visit = (inner, body, end) => {
    const cell = newCell(body);
    body.emit({ kind: 'store' }, [slot(body, cell, 0), lower(element, inner, body)], span);
    body.emit({ kind: 'store' }, [end, cell], span);
    return slot(body, cell, 1);
  };
  const start = slot(out, newCell(out), 1);
  const end = generated(generators, append)(scope, out, start);
  out.emit({ kind: 'store' }, [end, literal(Type.pointer, Builtin.nil)], span);
  return out.emit({ kind: 'fetch' }, [start], span);
}

/** A range that is wanted as a list. */
export function lowerRange(source: ExpressionOf<'range'>, scope: Scope, out: Emitter): Value {
  const { span } = source;
  const name = { key: 'in range', text: 'element', span };
  const generators: Generator[] = [{ pattern: { kind: 'named', name, items: [], span }, source, filters: [] }];
  return lowerList({ kind: 'list', element: { kind: 'name', name, span }, generators, span }, scope, out);
}

/** Emits `work` once for each environment that the generators give. */
export function forEachGenerated(
  generators: readonly Generator[],
  scope: Scope,
  out: Emitter,
  work: (scope: Scope, out: Emitter) => void,
): void {
  const visit: Visit = (inner, body) => {
    work(inner, body);
    return VOID;
  };
  generated(generators, visit)(scope, out, VOID);
}
