import { counted } from '../../../base/text.js';
import { type Clause, type Expression, type ExpressionOf, isHole, type Name } from '../syntax.js';
import { checkBlock } from './blocks.js';
import type { Environment } from './environment.js';
import { checkLoop, inferArray, inferElement, withinGenerators } from './loops-and-arrays.js';
import { typeOfName } from './names.js';
import { matched, typeOfConstant, typeOfNext } from './patterns.js';
import { TypeWriter } from './show.js';
import { BOOL, DELAY, FUNCTION, functionOf, INT, listOf, resolved, type Term, TUPLE, tupleOf, VOID } from './terms.js';

/**
 * Requires an expression to have a type. The type is handed down as far as it goes, so that a mismatch is reported at
 * the smallest part. Without a type the value is thrown away, and the arms of a conditional need not agree.
 */
export function check(e: Expression, needed: Term | undefined, environment: Environment): void {
  const { checker } = environment;
  const shape = needed && resolved(needed);
  if (e.kind === 'if') {
    check(e.test, BOOL, environment);
    check(e.whenTrue, e.whenFalse && needed, environment);
    if (e.whenFalse) check(e.whenFalse, needed, environment);
    else if (needed && checker.unifier.unify(needed, VOID)) {
      checker.mismatch(`expected ${new TypeWriter().phrase(needed)}, but an 'if' without 'else' gives void`, e.span);
    }
  } else if (e.kind === 'block' || e.kind === 'loop') {
    const inner = e.kind === 'block' ? checkBlock(e.statements, environment.inner()) : checkLoop(e, environment);
    if (e.result) check(e.result, needed, inner);
    else if (needed) checker.expect(needed, VOID, e.span);
  } else if (e.kind === 'case') checkClauses(e.clauses, [infer(e.subject, environment)], needed, environment);
  else if (e.kind === 'fun' && needed) checkFunction(e.clauses, needed, e, environment);
  else if (e.kind === 'tuple' && shape?.head === TUPLE && shape.args.length === e.items.length) {
    for (const [i, item] of e.items.entries()) check(item, shape.args[i], environment);
  } else {
    const found = infer(e, environment);
    if (needed) checker.expect(needed, found, e.span);
  }
}

export function infer(e: Expression, environment: Environment): Term {
  const { unifier } = environment.checker;
  if ('access' in e && e.access === 'take') environment.checker.effects++;
  switch (e.kind) {
    case 'literal':
    case 'text':
      return typeOfConstant(e, unifier);
    case 'taken':
      return unifier.fresh();
    case 'name':
      return typeOfName(e.name, environment);
    case 'next':
      return typeOfNext(e.name, environment);
    case 'apply':
      return inferApplication(e, environment);
    case 'and':
    case 'or':
      return inferConnective(e, environment);
    case 'tuple':
      return tupleOf(e.items.map((item) => infer(item, environment)));
    case 'cons': {
      const element = unifier.fresh();
      for (const item of e.items) check(item, element, environment);
      check(e.tail, listOf(element), environment);
      return listOf(element);
    }
    case 'range':
      for (const part of [e.from, e.to, e.step]) if (part) check(part, INT, environment);
      return listOf(INT);
    case 'index':
      return inferElement(e, false, environment);
    case 'field': {
      const [whole, part] = fieldType(e.name, environment);
      check(e.object, whole, environment);
      return part;
    }
    case 'record':
      return inferRecord(e, environment);
    case 'delay':
      return { head: DELAY, args: [infer(e.body, environment)] };
    case 'list':
      return listOf(infer(e.element, withinGenerators(e.generators, environment)));
    case 'array':
      return inferArray(e, environment);
    default: {
      const type = unifier.fresh();
      check(e, type, environment);
      return type;
    }
  }
}

function inferConnective({ kind, left, right }: ExpressionOf<'and' | 'or'>, environment: Environment): Term {
  const { checker } = environment;
  check(left, BOOL, environment);
  const { effects } = checker;
  check(right, BOOL, environment);
  if (checker.effects > effects) {
    checker.warn(
      `this takes or stores only if the left side of '${kind}' leaves the answer open; in Id 90.1 it always does`,
      right.span,
      {
        hint: "bind it to a name first, or write an 'if'",
      },
    );
  }
  return BOOL;
}

/** The type of an object that has a field, and that of the field. */
function fieldType({ key }: Name, environment: Environment): readonly Term[] {
  const { unifier } = environment.checker;
  const selector = unifier.instantiate(environment.find('field', key) ?? unifier.fresh());
  return selector.head ? selector.args : [unifier.fresh(), unifier.fresh()];
}

function inferRecord({ fields }: ExpressionOf<'record'>, environment: Environment): Term {
  const record = environment.checker.unifier.fresh();
  for (const { name, value } of fields) {
    const [whole, part] = fieldType(name, environment);
    environment.checker.expect(record, whole, name.span);
    if (!isHole(value)) check(value, part, environment);
  }
  return record;
}

/** `xs == Nil` only tells two constructors apart, which can be done for any type that has them. */
function testsConstructor({ callee, args }: ExpressionOf<'apply'>, environment: Environment): boolean {
  if (callee.kind !== 'name' || !['==', '<>'].includes(callee.name.key)) return false;
  return args.some((arg) => arg.kind === 'name' && environment.find('maker', arg.name.key)?.arity === 0);
}

function inferApplication(e: ExpressionOf<'apply'>, environment: Environment): Term {
  const { checker } = environment;
  const { unifier, overloads } = checker;
  const first = overloads.pending.length;
  const compared = testsConstructor(e, environment) ? unifier.fresh() : undefined;
  const callee = compared ? functionOf([compared, compared], BOOL) : infer(e.callee, environment);
  const overloaded = overloads.pending.length > first;
  let rest = callee;
  for (const [i, arg] of e.args.entries()) {
    const known = resolved(rest);
    const [param, result] = known.head === FUNCTION ? known.args : [unifier.fresh(), unifier.fresh()];
    if (known.head !== FUNCTION && unifier.unify(rest, functionOf([param], result))) {
      const takes = i === 0 ? 'is not a function' : `takes ${counted(i, 'argument')}, and is given ${e.args.length}`;
      checker.mismatch(`this ${takes}: it is ${new TypeWriter().phrase(callee)}`, e.callee.span, {
        hint: 'is a ; or a pair of brackets missing?',
      });
    }
    check(arg, param, environment);
    rest = result;
  }
  if (overloaded) overloads.solve(first);
  return rest;
}

function checkClauses(
  clauses: readonly Clause[],
  params: readonly Term[],
  result: Term | undefined,
  environment: Environment,
): void {
  for (const { patterns, body } of clauses) check(body, result, matched(patterns, params, environment));
}

export function checkFunction(
  clauses: readonly Clause[],
  needed: Term,
  { span }: Pick<Name, 'span'>,
  environment: Environment,
): void {
  const { checker } = environment;
  const params = clauses[0].patterns.map(() => checker.unifier.fresh());
  const result = checker.unifier.fresh();
  checker.expect(needed, functionOf(params, result), span);
  checkClauses(clauses, params, result, environment);
}
