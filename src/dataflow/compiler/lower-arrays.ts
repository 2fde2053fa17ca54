import type { Span } from '../../base/source.js';
import type { Accumulation, ArrayKind, ArraySection, Expression, ExpressionOf } from '../id/syntax.js';
import { Operator } from '../runtime/operators.js';
import { Builtin, Type } from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import { literal, type Value } from './ir.js';
import { lower, lowerAll } from './lower.js';
import { forEachGenerated } from './lower-comprehensions.js';
import type { Scope } from './scope.js';

/** The parts of a tuple. There is no tuple of one: that is the value itself. */
function partsOf(tuple: Value, count: number, scope: Scope, out: Emitter, span: Span): Value[] {
  if (count === 1) return [tuple];
  return Array.from({ length: count }, (_, i) => out.select(tuple, scope.shapes.tuple(count, span), i, span));
}

function tupleOf(parts: Value[], scope: Scope, out: Emitter, span: Span): Value {
  return parts.length === 1 ? parts[0] : out.make(scope.shapes.tuple(parts.length, span), parts, span);
}

/** A tuple that is written out is never built. */
function lowerParts(tuple: Expression, count: number, scope: Scope, out: Emitter): Value[] {
  if (tuple.kind === 'tuple' && tuple.items.length === count) return lowerAll(tuple.items, scope, out);
  return partsOf(lower(tuple, scope, out), count, scope, out, tuple.span);
}

/** A new array from a pair of bounds for each dimension. */
export function allocateArray(
  { rank, semantics }: ArrayKind,
  bounds: Value,
  scope: Scope,
  out: Emitter,
  span: Span,
): Value {
  const mutable = semantics === 'M';
  const pairs = partsOf(bounds, rank, scope, out, span).map((pair) => partsOf(pair, 2, scope, out, span));
  if (rank === 1) return out.operate(mutable ? Operator.marray : Operator.array, pairs[0], span);
  const ranges = pairs.map((pair) => out.operate(Operator.range, pair, span));
  if (rank === 2) return out.operate(mutable ? Operator.mmatrix : Operator.matrix, ranges, span);
  const chain = ranges.reduceRight((rest, range) => out.operate(Operator.ranges, [range, rest], span));
  return out.operate(Operator.grid, [chain, literal(Type.shape, scope.shapes.array(rank, mutable, span))], span);
}

/** The bounds of an array that has one of the given numbers of dimensions. */
export function boundsOf(
  array: Value,
  [rank, ...others]: readonly number[],
  scope: Scope,
  out: Emitter,
  span: Span,
): Value {
  const build = (arm: Emitter): Value => {
    const limit = (n: number): Value => arm.operate(Operator.limit, [array, literal(Type.int, n)], span);
    const pairs = Array.from({ length: rank }, (_, d) =>
      arm.make(Builtin.pair, [limit(2 * d), limit(2 * d + 1)], span),
    );
    return tupleOf(pairs, scope, arm, span);
  };
  if (others.length === 0) return build(out);
  const test = out.operate(Operator.eq, [out.operate(Operator.rank, [array], span), literal(Type.int, rank)], span);
  return out.choose(test, build, (arm) => boundsOf(array, others, scope, arm, span), span);
}

function addressOf(array: Value, indices: readonly Value[], mutable: boolean, out: Emitter, span: Span): Value {
  const row = indices.slice(0, -1).reduce((part, index) => out.operate(Operator.row, [part, index], span), array);
  return out.operate(mutable ? Operator.mindex : Operator.index, [row, indices[indices.length - 1]], span);
}

export function elementAddress(
  { array, index, access, span }: ExpressionOf<'index'>,
  scope: Scope,
  out: Emitter,
): Value {
  const rank = index.kind === 'tuple' ? index.items.length : (scope.program.typing.indexRanks.get(index) ?? 1);
  return addressOf(lower(array, scope, out), lowerParts(index, rank, scope, out), access !== 'read', out, span);
}

interface MadeArray extends ArrayKind {
  readonly array: Value;
}

/** Allocates the arrays of a section and fills them: by puts if they are M-arrays, or will be `accumulated` into. */
function lowerSection(section: ArraySection, accumulated: boolean, scope: Scope, out: Emitter): MadeArray[] {
  const { count, rank, elements, clauses } = section;
  const mutable = section.semantics === 'M';
  const bounds = lower(section.bounds, scope, out);
  const arrays = Array.from({ length: count }, () => allocateArray(section, bounds, scope, out, section.bounds.span));
  if (elements) {
    const checked = out.operate(Operator.holding, [arrays[0], literal(Type.int, elements.length)], section.bounds.span);
    for (const [i, element] of elements.entries()) {
      out.fill(checked, 2 * rank + i, lower(element, scope, out), mutable || accumulated, element.span);
    }
  }
  for (const { index, value, generators, span } of clauses) {
    forEachGenerated(generators, scope, out, (inner, body) => {
      const indices = lowerParts(index, rank, inner, body);
      const addresses = arrays.map((array) => addressOf(array, indices, mutable, body, span));
      for (const [i, part] of lowerParts(value, count, inner, body).entries()) {
        body.emit({ kind: mutable || accumulated ? 'put' : 'store' }, [addresses[i], part], span);
      }
    });
  }
  return arrays.map((array) => ({ ...section, array }));
}

/** Each accumulation takes a cell and puts it back, which makes it atomic. Nothing else can see the arrays meanwhile. */
function accumulate(
  made: readonly MadeArray[],
  { operators, clauses }: Accumulation,
  scope: Scope,
  out: Emitter,
): void {
  const functions = lowerParts(operators, made.length, scope, out);
  for (const { index, value, generators, span } of clauses) {
    forEachGenerated(generators, scope, out, (inner, body) => {
      const [indices, values] = [index, value].map((tuple) => lowerParts(tuple, made.length, inner, body));
      for (const [i, { array, rank, semantics }] of made.entries()) {
        const address = addressOf(array, partsOf(indices[i], rank, inner, body, span), semantics === 'M', body, span);
        const old = body.read(address, 'take', span);
        const partial = body.emit({ kind: 'apply' }, [functions[i], old], operators.span);
        const updated = body.emit({ kind: 'apply' }, [partial, values[i]], operators.span);
        body.emit({ kind: 'put' }, [body.gate(address, old, span), updated], span);
      }
    });
  }
}

/** A literal or a comprehension exists before its elements do. An accumulator's arrays come only once all is done. */
export function lowerArray({ sections, accumulation, span }: ExpressionOf<'array'>, scope: Scope, out: Emitter): Value {
  const first = out.steps.length;
  const made = sections.flatMap((section) => lowerSection(section, accumulation !== undefined, scope, out));
  const result = (): Value =>
    tupleOf(
      made.map(({ array }) => array),
      scope,
      out,
      span,
    );
  if (!accumulation) return result();
  accumulate(made, accumulation, scope, out);
  return out.behind(out.after, () => {
    out.barrier(first, span);
    return out.held(result(), span);
  });
}
