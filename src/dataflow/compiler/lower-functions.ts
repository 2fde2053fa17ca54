import type { Span } from '../../base/source.js';
import type { Clause, Expression, ExpressionOf } from '../id/syntax.js';
import { Type } from '../runtime/values.js';
import { announceRoutine, Emitter } from './emitter.js';
import type { Routine, Value } from './ir.js';
import { lower } from './lower.js';
import { lowerClauses } from './lower-patterns.js';
import type { Meaning, Primitive, Scope } from './scope.js';

export function defineRoutine(routine: Routine, clauses: readonly Clause[], scope: Scope, site?: Span): void {
  routine.body = new Emitter(site).body((out) => [lowerClauses(clauses, routine.params, scope, out, routine.span)]);
}

export function lowerLambda({ clauses, span }: ExpressionOf<'fun'>, scope: Scope, out: Emitter): Value {
  const routine = announceRoutine('fun', clauses[0].patterns.length, span);
  defineRoutine(routine, clauses, scope, out.site);
  return out.emit({ kind: 'closure', routine }, [], span);
}

/** `{# e}` hands the library a function that computes e. */
export function lowerDelay({ body, span }: ExpressionOf<'delay'>, scope: Scope, out: Emitter): Value {
  const clause: Clause = { patterns: [{ kind: 'literal', literal: { type: Type.void, value: 0 }, span }], body };
  const thunk = lowerLambda({ kind: 'fun', clauses: [clause], span }, scope, out);
  return applyMeaning(scope.library.lookUp({ key: '~delay', text: 'delay', span }), 'delay', [thunk], out, span);
}

function routineFor(primitive: Primitive, name: string, out: Emitter, span: Span): Routine {
  const routine = announceRoutine(name, primitive.arity, out.site ?? span);
  routine.body = out.body((inner) => [primitive.emit(inner, routine.params, span)]);
  return routine;
}

function applyAll(out: Emitter, callee: Value, args: readonly Value[], span: Span): Value {
  return args.reduce((partial, arg) => out.emit({ kind: 'apply' }, [partial, arg], span), callee);
}

/** What a name means, applied to any number of arguments. */
export function applyMeaning(meaning: Meaning, name: string, args: Value[], out: Emitter, span: Span): Value {
  if (meaning.kind === 'value' || meaning.kind === 'next') return applyAll(out, meaning.value, args, span);
  if (meaning.kind === 'primitive' && args.length >= meaning.arity) {
    return applyAll(out, meaning.emit(out, args.slice(0, meaning.arity), span), args.slice(meaning.arity), span);
  }
  const routine =
    meaning.kind === 'primitive'
      ? routineFor(meaning, name, out, span)
      : meaning.kind === 'standard'
        ? meaning.instantiate(out.site ?? span)
        : meaning.routine;
  const arity = routine.params.length;
  const result = out.emit({ kind: args.length >= arity ? 'call' : 'closure', routine }, args.slice(0, arity), span);
  return applyAll(out, result, args.slice(arity), span);
}

export function lowerApplication(callee: Expression, args: Value[], scope: Scope, out: Emitter, span: Span): Value {
  if (callee.kind !== 'name') return applyAll(out, lower(callee, scope, out), args, span);
  return applyMeaning(scope.lookUp(callee.name), callee.name.text, args, out, span);
}
