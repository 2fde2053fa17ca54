import { type Literal, Type } from '../../runtime/values.js';
import type { Name, Pattern } from '../syntax.js';
import type { ConstructorType, Environment } from './environment.js';
import {
  BOOL,
  CHAR,
  FLOAT,
  FUNCTION,
  functionOf,
  GENERIC,
  listOf,
  NUMBER,
  STRING,
  SYMBOL,
  type Term,
  tupleOf,
  VOID,
} from './terms.js';
import type { Unifier } from './unifier.js';

const LITERAL_TYPES: Readonly<Partial<Record<Type, Term>>> = {
  [Type.float]: FLOAT,
  [Type.bool]: BOOL,
  [Type.char]: CHAR,
  [Type.void]: VOID,
};

/** An integer constant may stand wherever a number does, as it could in Id 88. */
export function typeOfConstant(constant: { literal: Literal } | { sort: string }, unifier: Unifier): Term {
  if ('sort' in constant) return constant.sort === 'string' ? STRING : SYMBOL;
  return LITERAL_TYPES[constant.literal.type] ?? unifier.fresh(NUMBER);
}

/** Gives an environment the constructors and the fields of lists. */
export function declareLists(environment: Environment): void {
  const element = environment.checker.unifier.fresh(undefined, GENERIC);
  const list = listOf(element);
  environment.define('maker', 'nil', { type: list, arity: 0, refutable: true });
  for (const key of [':', 'cons']) {
    environment.define('maker', key, { type: functionOf([element, list], list), arity: 2, refutable: true });
  }
  environment.define('field', 'cons_1', functionOf([list], element));
  environment.define('field', 'cons_2', functionOf([list], list));
}

function constructorIn(pattern: Pattern, environment: Environment): ConstructorType | undefined {
  if (pattern.kind !== 'named') return undefined;
  const maker = environment.find('maker', pattern.name.key);
  return maker?.arity === pattern.items.length ? maker : undefined;
}

/** Whether some value of the right type does not match. */
export function canFail(pattern: Pattern, environment: Environment): boolean {
  if (pattern.kind === 'literal') return pattern.literal.type !== Type.void;
  if (!('items' in pattern)) return pattern.kind === 'text';
  return constructorIn(pattern, environment)?.refutable || pattern.items.some((item) => canFail(item, environment));
}

/** Requires a pattern to fit a type, and tells `bind` the type of each variable. */
export function checkPattern(
  pattern: Pattern,
  type: Term,
  environment: Environment,
  bind: (name: Name, type: Term) => void,
): void {
  const { checker } = environment;
  const { unifier } = checker;
  const { span } = pattern;
  if (pattern.kind === 'literal' || pattern.kind === 'text')
    checker.expect(type, typeOfConstant(pattern, unifier), span);
  else if (pattern.kind === 'next') checker.expect(typeOfNext(pattern.name, environment), type, span);
  else if (pattern.kind === 'taken') bind(pattern.name, type);
  else {
    const maker = constructorIn(pattern, environment);
    let whole = maker && unifier.instantiate(maker.type);
    const parts = pattern.items.map((): Term => {
      if (whole?.head !== FUNCTION) return unifier.fresh();
      const [field, rest] = whole.args;
      whole = rest;
      return field;
    });
    if (pattern.kind === 'tuple') whole = tupleOf(parts);
    if (whole) checker.expect(type, whole, span);
    else if (pattern.kind === 'named' && parts.length === 0 && pattern.name.key !== '_') bind(pattern.name, type);
    for (const [i, item] of pattern.items.entries()) checkPattern(item, parts[i], environment, bind);
  }
}

export function typeOfNext({ key }: Name, environment: Environment): Term {
  const entry = environment.find('value', `next ${key}`);
  return entry && 'type' in entry ? entry.type : environment.checker.unifier.fresh();
}

/** An environment with the variables of patterns, which must fit the given types. */
export function matched(patterns: readonly Pattern[], types: readonly Term[], outer: Environment): Environment {
  const environment = outer.inner();
  for (const [i, pattern] of patterns.entries()) {
    checkPattern(pattern, types[i], outer, ({ key }, type) => environment.define('value', key, { type }));
  }
  return environment;
}
