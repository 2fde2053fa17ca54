import { GatefoldError } from '../../base/errors.js';
import { type Statement, type StatementOf, ungrouped } from '../id/syntax.js';
import { instanceKey } from '../id/types/names.js';
import { announceRoutine, type Emitter } from './emitter.js';
import { Value } from './ir.js';
import { lower } from './lower.js';
import { elementAddress } from './lower-arrays.js';
import { defineRoutine } from './lower-functions.js';
import { declareType, fieldAddress } from './lower-objects.js';
import { destructure, resolve, type Variable, variablesOf } from './lower-patterns.js';
import type { Scope } from './scope.js';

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
        const address =
          target.kind === 'index' ? elementAddress(target, scope, out) : fieldAddress(target, true, scope, out);
        out.write(address, target.access, lower(value, scope, out), span);
      };
    case 'effect':
      return () => lower(statement.value, scope, out);
    case 'group': {
      const emit = declareAll(statement.statements, scope, out);
      return () => out.behind(out.after, emit);
    }
    case 'abstype':
      return declareAbstractType(statement, scope, out);
    case 'overload':
      scope.declare(statement.name, { kind: 'overloaded' });
      return () => {};
    case 'instance':
      for (const name of statement.instances)
        scope.declare({ ...name, key: instanceKey(name) }, { kind: 'alias', name, scope });
      return () => statement.instances.map((name) => scope.lookUp(name));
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
  return () => {
    const value = lower(statement.value, scope, out);
    destructure(pattern, value, out, bind);
    // `_ = y` computes nothing, but a barrier after it waits for y.
    if (pattern.kind === 'any' && scope.program.takes) out.emit({ kind: 'join' }, [value], statement.span);
  };
}

function declareAbstractType(
  { signatures, statements }: StatementOf<'abstype'>,
  outer: Scope,
  out: Emitter,
): () => void {
  const scope = outer.inner();
  const emit = declareBlock(statements, scope, out);
  for (const { name } of signatures) {
    if (!scope.own(name.key))
      throw new GatefoldError(`the abstract type does not define '${name.text}'`, { span: name.span });
    outer.declare(name, { kind: 'alias', name, scope });
  }
  return () => out.behind(out.after, emit);
}

/** Gives the function that emits the statements. It leaves `out` behind the last of their barriers. */
function declareAll(statements: readonly Statement[], scope: Scope, out: Emitter): () => void {
  const emitters = statements.map((statement) => declare(statement, scope, out));
  return () => {
    let segment = out.steps.length;
    for (const [i, { kind, span }] of statements.entries()) {
      emitters[i]();
      if (kind !== 'barrier') continue;
      out.barrier(segment, span);
      segment = out.steps.length;
    }
  };
}

/** Types come first, since their constructors decide what a pattern binds. */
function declareBlock(statements: readonly Statement[], scope: Scope, out: Emitter): () => void {
  for (const statement of ungrouped(statements)) if (statement.kind === 'type') declareType(statement, scope);
  return declareAll(statements, scope, out);
}

/** Emits statements that may all use each other's names, and then a result, behind the last of their barriers. */
export function lowerBlock<T>(
  statements: readonly Statement[],
  outer: Scope,
  out: Emitter,
  result: (scope: Scope) => T,
): T {
  const scope = outer.inner();
  const emit = declareBlock(statements, scope, out);
  return out.behind(out.after, () => {
    emit();
    return result(scope);
  });
}
