import type { Statement, StatementOf, TypeExpression, TypeHead } from '../syntax.js';
import type { Environment, TypeMaker } from './environment.js';
import { ARRAY, BOOL, functionOf, GENERIC, type Head, resolved, SEMANTICS, Sort, type Term } from './terms.js';
import { TypeReader } from './written-types.js';

/** Whether it is a structure that can be assigned to. */
export function isUpdatable(term: Term): boolean {
  return term.head === ARRAY ? resolved(term.args[0]) !== SEMANTICS.functional : term.head?.updatable === true;
}

/** A name for another type, which is read when it is first used since it may use later ones. */
export function synonym({ name, parameters }: TypeHead, written: TypeExpression, environment: Environment): TypeMaker {
  const { checker } = environment;
  const reader = new TypeReader(environment, GENERIC);
  const variables = reader.parameters(parameters);
  let body: Term | 'reading' | undefined;
  const make: TypeMaker['make'] = (args) => {
    if (body === 'reading') {
      checker.warn(`the type '${name.text}' is defined by itself`, name.span, {
        hint: "a recursive type needs 'type'",
      });
      return checker.unifier.fresh(undefined, GENERIC);
    }
    if (!body) {
      body = 'reading';
      body = reader.read(written);
    }
    if (args.length === 0) return body;
    return checker.unifier.substitute(body, new Map(variables.map((variable, i) => [variable, args[i]])));
  };
  return { arity: parameters.length, make };
}

function declareConstructors(statement: StatementOf<'type'>, head: Head, environment: Environment): void {
  const { constructors, parameters, isRecord } = statement;
  const reader = new TypeReader(environment, GENERIC);
  const whole: Term = { head, args: reader.parameters(parameters) };
  for (const { name, fields } of constructors) {
    const types = fields.map(({ type }) => reader.read(type));
    for (const [i, field] of fields.entries())
      environment.define('field', field.name.key, functionOf([whole], types[i]));
    head.updatable ||=
      fields.some(({ semantics }) => semantics !== 'functional') ||
      environment.checker.unifier.partsOf(types).some(isUpdatable);
    if (isRecord) continue;
    const type = functionOf(types, whole);
    environment.define('maker', name.key, { type, arity: fields.length, refutable: constructors.length > 1 });
    environment.define('value', name.key, { type, constraints: [] });
    environment.define('predicate', `${name.key}?`, functionOf([whole], BOOL));
  }
}

/** Brings the types that a block defines into its environment, with their constructors, predicates and fields. */
export function declareTypes(statements: readonly Statement[], environment: Environment): void {
  const defined = new Map<StatementOf<'type'>, Head>();
  for (const statement of statements) {
    if (statement.kind !== 'type' && statement.kind !== 'typesyn' && statement.kind !== 'abstype') continue;
    const { name, parameters } = statement;
    if (environment.own('type', name.key))
      environment.checker.warn(`the type '${name.text}' is defined twice`, name.span);
    if (statement.kind === 'typesyn') {
      environment.define('type', name.key, synonym(statement, statement.type, environment));
      continue;
    }
    const enumerated = statement.kind === 'type' && statement.constructors.every(({ fields }) => fields.length === 0);
    const head: Head = { name: name.text, sort: enumerated ? Sort.atom : Sort.other };
    environment.define('type', name.key, { arity: parameters.length, make: (args) => ({ head, args }) });
    if (statement.kind === 'type') defined.set(statement, head);
  }
  for (const [statement, head] of defined) declareConstructors(statement, head, environment);
  // A synonym that nothing uses is read too, for its mistakes.
  for (const statement of statements) {
    if (statement.kind !== 'typesyn') continue;
    const maker = environment.own('type', statement.name.key);
    maker?.make(Array.from({ length: maker.arity }, () => environment.checker.unifier.fresh()));
  }
}
