import type { ArraySection, Expression, ExpressionOf, Generator, Limit } from '../syntax.js';
import { checkBlock } from './blocks.js';
import type { Environment } from './environment.js';
import { check, infer } from './expressions.js';
import { requireIndex, typeOfName } from './names.js';
import { canFail, matched } from './patterns.js';
import { arrayOf, BOOL, functionOf, INT, indexOf, listOf, READABLE, SEMANTICS, type Term, tupleOf } from './terms.js';

function checkLimit(limit: Limit | undefined, environment: Environment): void {
  if (typeof limit === 'object') check(limit, INT, environment);
}

/** The type of what a generator's pattern is matched to. */
function generated({ source, binds }: Generator, environment: Environment): Term {
  const element = environment.checker.unifier.fresh();
  check(source, binds ? element : listOf(element), environment);
  return element;
}

/** The environment inside the last of a comprehension's generators. */
export function withinGenerators(generators: readonly Generator[], outer: Environment): Environment {
  return generators.reduce((environment, generator) => {
    const { pattern, limit, filters, binds } = generator;
    if (!binds && canFail(pattern, environment)) {
      environment.checker.warn(
        'an element that does not fit this pattern is passed over; in Id 90.1 it is an error',
        pattern.span,
        {
          hint: 'choose the elements with when, and take them apart in a later generator, pat = x',
        },
      );
    }
    checkLimit(limit, environment);
    const inner = matched([pattern], [generated(generator, environment)], environment);
    for (const { test } of filters) check(test, BOOL, inner);
    return inner;
  }, outer);
}

/** Checks all but `finally`, and gives the environment of that. A circulating name has one type throughout. */
export function checkLoop({ head, limit, body, circulating }: ExpressionOf<'loop'>, outer: Environment): Environment {
  const environment = outer.inner();
  const iteration = environment.inner();
  for (const name of circulating) {
    const type = typeOfName(name, outer);
    environment.define('value', name.key, { type });
    iteration.define('value', `next ${name.key}`, { type });
  }
  checkLimit(limit, outer);
  if (head.kind === 'while') check(head.test, BOOL, environment);
  const inner =
    head.kind === 'for' ? matched([head.generator.pattern], [generated(head.generator, outer)], iteration) : iteration;
  checkBlock(body, inner.inner());
  return environment;
}

/** The type of the element that is selected, or that is `assigned`. */
export function inferElement(
  { array, index, access }: ExpressionOf<'index'>,
  assigned: boolean,
  environment: Environment,
): Term {
  const { checker } = environment;
  const { unifier } = checker;
  const semantics = access !== 'read' ? SEMANTICS.M : assigned ? SEMANTICS.I : unifier.fresh(READABLE);
  const indexType = index.kind === 'tuple' ? indexOf(index.items.length) : unifier.fresh();
  const element = unifier.fresh();
  check(array, arrayOf(semantics, indexType, element), environment);
  check(index, indexType, environment);
  if (index.kind !== 'tuple') requireIndex(index, indexType, checker);
  return element;
}

interface MadeArray {
  readonly section: ArraySection;
  readonly element: Term;
}

function checkSection(section: ArraySection, environment: Environment): MadeArray[] {
  const { count, rank, bounds, clauses, elements = [] } = section;
  const made = Array.from({ length: count }, () => ({ section, element: environment.checker.unifier.fresh() }));
  const values = tupleOf(made.map(({ element }) => element));
  check(bounds, tupleOf(Array(rank).fill(tupleOf([INT, INT]))), environment);
  for (const element of elements) check(element, values, environment);
  for (const clause of clauses) checkClause(clause, indexOf(rank), values, environment);
  return made;
}

function checkClause(clause: ArraySection['clauses'][number], index: Term, value: Term, outer: Environment): void {
  const environment = withinGenerators(clause.generators, outer);
  check(clause.index, index, environment);
  check(clause.value, value, environment);
}

export function inferArray({ sections, accumulation }: ExpressionOf<'array'>, environment: Environment): Term {
  const made = sections.flatMap((section) => checkSection(section, environment));
  if (accumulation) {
    const values = made.map(() => environment.checker.unifier.fresh());
    const operators = made.map(({ element }, i) => functionOf([element, values[i]], element));
    check(accumulation.operators, tupleOf(operators), environment);
    const indices = tupleOf(made.map(({ section }) => indexOf(section.rank)));
    for (const clause of accumulation.clauses) checkClause(clause, indices, tupleOf(values), environment);
  }
  return tupleOf(
    made.map(({ section, element }) => arrayOf(SEMANTICS[section.semantics], indexOf(section.rank), element)),
  );
}

export function checkStore(target: ExpressionOf<'index' | 'field'>, value: Expression, environment: Environment): void {
  environment.checker.effects++;
  check(
    value,
    target.kind === 'index' ? inferElement(target, true, environment) : infer(target, environment),
    environment,
  );
}
