import { type Span, spanAt } from '../../base/source.js';
import { parseProgram } from '../id/parse-statements.js';
import { PRELUDE, SYNONYMS } from '../id/prelude.js';
import type { Statement } from '../id/syntax.js';
import { ID_NAMES, isArithmetic, OPERATORS, Operator, operandCount } from '../runtime/operators.js';
import { Builtin, Type } from '../runtime/values.js';
import { announceRoutine, type Emitter } from './emitter.js';
import { literal, type Routine, type Value } from './ir.js';
import { defineRoutine } from './lower-functions.js';
import { type Meaning, type Primitive, Scope, type ShapeTable } from './scope.js';

function primitive(arity: number, emit: Primitive['emit']): Primitive {
  return { kind: 'primitive', arity, emit };
}

export function constructorOf(shape: number, arity: number): Primitive {
  return { ...primitive(arity, (out, args, span) => out.make(shape, args, span)), shape };
}

function halves(out: Emitter, pair: Value, span: Span): Value[] {
  return [0, 1].map((position) => out.select(pair, Builtin.pair, position, span));
}

/** A new array from a pair of bounds, or a matrix from a pair of pairs. */
export function allocateArray(out: Emitter, rank: number, mutable: boolean, bounds: Value, span: Span): Value {
  const parts = halves(out, bounds, span);
  if (rank === 1) return out.operate(mutable ? Operator.marray : Operator.array, parts, span);
  const ranges = parts.map((part) => out.operate(Operator.range, halves(out, part, span), span));
  return out.operate(mutable ? Operator.mmatrix : Operator.matrix, ranges, span);
}

function boundsOf(out: Emitter, [array]: Value[], span: Span): Value {
  const dimension = (arm: Emitter, first: number): Value => {
    const limits = [first, first + 1].map((n) => arm.operate(Operator.limit, [array, literal(Type.int, n)], span));
    return arm.make(Builtin.pair, limits, span);
  };
  return out.choose(
    out.operate(Operator.eq, [out.operate(Operator.rank, [array], span), literal(Type.int, 1)], span),
    (arm) => dimension(arm, 0),
    (arm) => arm.make(Builtin.pair, [dimension(arm, 0), dimension(arm, 2)], span),
    span,
  );
}

function primitives(): Map<string, Meaning> {
  const shapeTest = (shape: number): Primitive =>
    primitive(1, (out, [list], span) => out.operate(Operator.is, [list, literal(Type.shape, shape)], span));
  const listPart = (position: number): Primitive =>
    primitive(1, (out, [list], span) => out.select(list, Builtin.cons, position, span));
  const allocator = (rank: number, mutable: boolean): Primitive =>
    primitive(1, (out, [bounds], span) => allocateArray(out, rank, mutable, bounds, span));
  const table = new Map<string, Meaning>([
    ['nil', constructorOf(Builtin.nil, 0)],
    [':', constructorOf(Builtin.cons, 2)],
    ['nil?', shapeTest(Builtin.nil)],
    ['cons?', shapeTest(Builtin.cons)],
    ['hd', listPart(0)],
    ['tl', listPart(1)],
    ['i_array', allocator(1, false)],
    ['i_matrix', allocator(2, false)],
    ['mk_m_array', allocator(1, true)],
    ['mk_m_matrix', allocator(2, true)],
    ['bounds', primitive(1, boundsOf)],
    ['pi', { kind: 'value', value: literal(Type.float, Math.PI) }],
  ]);
  for (const operator of OPERATORS.filter((item) => isArithmetic(item) && item !== Operator.direction)) {
    const emit: Primitive['emit'] = (out, args, span) => out.operate(operator, args, span);
    table.set(ID_NAMES.get(operator) ?? Operator[operator], primitive(operandCount(operator), emit));
  }
  return table;
}

function standardFunction({ name, clauses }: Statement & { kind: 'def' }, scope: Scope): Meaning {
  const copies = new Map<Span, Routine>();
  const instantiate = (site: Span): Routine => {
    const known = copies.get(site);
    if (known) return known;
    const routine = announceRoutine(name.text, clauses[0].patterns.length, site);
    copies.set(site, routine);
    defineRoutine(routine, clauses, scope, site);
    return routine;
  };
  return { kind: 'standard', instantiate };
}

let prelude: readonly Statement[] | undefined;

/** The scope that surrounds every program. */
export function standardScope(shapes: ShapeTable): Scope {
  const source = { name: '<prelude>', text: PRELUDE };
  prelude ??= parseProgram(source);
  const scope = new Scope(shapes);
  const table = primitives();
  for (const statement of prelude) {
    if (statement.kind === 'def') table.set(statement.name.key, standardFunction(statement, scope));
  }
  const declare = (key: string, meaning: Meaning | undefined): void => {
    if (meaning) scope.declare({ key, text: key, span: spanAt(source, 0) }, meaning);
  };
  for (const [key, meaning] of table) declare(key, meaning);
  for (const [key, original] of SYNONYMS) declare(key, table.get(original));
  return scope;
}
