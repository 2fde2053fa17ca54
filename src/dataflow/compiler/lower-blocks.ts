import type { Statement } from '../id/syntax.js';
import { announceRoutine, type Emitter } from './emitter.js';
import { Value } from './ir.js';
import { lower, lowerAddress } from './lower.js';
import { defineRoutine } from './lower-functions.js';
import { destructure, resolve, type Variable, variablesOf } from './lower-patterns.js';
import type { Scope } from './scope.js';
import { constructorOf } from './standard.js';

function declareType({ name, constructors }: Statement & { kind: 'type' }, scope: Scope): void {
  const family = `a value of type ${name.text}`;
  for (const { name: maker, arity } of constructors) {
    const shape = scope.shapes.add({ kind: 'data', name: maker.text, family, size: arity }, maker.span);
    scope.declare(maker, constructorOf(shape, arity));
  }
}

/** Declares a statement's names, and gives the function that emits its steps once all names are known. */
function declare(statement: Statement, scope: Scope, out: Emitter): () => void {
  const { span } = statement;
  switch (statement.kind) {
    case 'def': {
      const routine = announceRoutine(statement.name.text, statement.clauses[0].patterns.length, span);
      scope.declare(statement.name, { kind: 'routine', routine });
      return () => defineRoutine(routine, statement.clauses, scope, out.site);
    }
    case 'bind':
      return declareBinding(statement, scope, out);
    case 'store':
      return () => {
        const { target, value } = statement;
        const args = [lowerAddress(target, scope, out), lower(value, scope, out)];
        out.emit({ kind: target.mutable ? 'put' : 'store' }, args, span);
      };
    case 'effect':
      return () => lower(statement.value, scope, out);
    default:
      return () => {};
  }
}

function declareBinding(statement: Statement & { kind: 'bind' }, scope: Scope, out: Emitter): () => void {
  const pattern = resolve(statement.pattern, scope);
  const announced = new Map<Variable, Value>();
  for (const variable of variablesOf(pattern).filter(({ kind }) => kind === 'variable')) {
    const value = new Value(variable.name.text);
    announced.set(variable, value);
    scope.declare(variable.name, { kind: 'value', value });
  }
  const bind = (variable: Variable, part: Value): void => {
    const { name, span } = variable;
    const value = announced.get(variable);
    if (value) out.define(value, out.held(part, span), span);
    else out.assign(scope.lookUpNext(name).param, out.held(part, span), span);
  };
  return () => destructure(pattern, lower(statement.value, scope, out), out, bind);
}

/** Emits statements that may all use each other's names, and then a result, behind the last of their barriers. */
export function lowerBlock<T>(
  statements: readonly Statement[],
  outer: Scope,
  out: Emitter,
  result: (scope: Scope) => T,
): T {
  const scope = outer.inner();
  for (const statement of statements) if (statement.kind === 'type') declareType(statement, scope);
  const emitters = statements.map((statement) => declare(statement, scope, out));
  return out.behind(out.after, () => {
    let segment = out.steps.length;
    for (const [i, { kind, span }] of statements.entries()) {
      emitters[i]();
      if (kind !== 'barrier') continue;
      out.barrier(segment, span);
      segment = out.steps.length;
    }
    return result(scope);
  });
}
