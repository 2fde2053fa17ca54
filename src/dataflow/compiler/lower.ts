import { GatefoldError } from '../../base/errors.js';
import type { Expression, ExpressionOf } from '../id/syntax.js';
import { Operator } from '../runtime/operators.js';
import { Builtin, Type } from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import { FALSE, literal, TRUE, type Value, VOID } from './ir.js';
import { elementAddress, lowerArray } from './lower-arrays.js';
import { lowerBlock } from './lower-blocks.js';
import { lowerList, lowerRange } from './lower-comprehensions.js';
import { lowerApplication, lowerDelay, lowerLambda } from './lower-functions.js';
import { lowerLoop } from './lower-loops.js';
import { lowerOpenTerm, lowerRecord, lowerSelection } from './lower-objects.js';
import { lowerClauses } from './lower-patterns.js';
import type { Scope } from './scope.js';

/** Emits the steps of an expression, and gives its value. */
export function lower(expression: Expression, scope: Scope, out: Emitter): Value {
  const { span } = expression;
  switch (expression.kind) {
    case 'literal':
      return literal(expression.literal.type, expression.literal.value);
    case 'text':
      return literal(Type.pointer, scope.shapes.text(expression.sort, expression.text, span));
    case 'taken':
      throw new GatefoldError(`this is a pattern, and has no value`, { span, hint: "'not' negates a condition" });
    case 'name':
      return lowerApplication(expression, [], scope, out, span);
    case 'next':
      return scope.lookUpNext(expression.name).value;
    case 'apply':
      return (
        lowerOpenTerm(expression, scope, out) ??
        lowerApplication(expression.callee, lowerAll(expression.args, scope, out), scope, out, span)
      );
    case 'and':
    case 'or':
      return lowerConnective(expression, scope, out);
    case 'tuple':
      return out.make(scope.shapes.tuple(expression.items.length, span), lowerAll(expression.items, scope, out), span);
    case 'cons':
      return lowerAll(expression.items, scope, out).reduceRight(
        (tail, head) => out.make(Builtin.cons, [head, tail], span),
        lower(expression.tail, scope, out),
      );
    case 'range':
      return lowerRange(expression, scope, out);
    case 'index':
      return out.read(elementAddress(expression, scope, out), expression.access, span);
    case 'field':
      return lowerSelection(expression, scope, out);
    case 'record':
      return lowerRecord(expression, scope, out);
    case 'delay':
      return lowerDelay(expression, scope, out);
    case 'if':
      return lowerConditional(expression, scope, out);
    case 'block':
      return lowerBlock(expression.statements, scope, out, (inner) =>
        expression.result ? out.held(lower(expression.result, inner, out), span) : VOID,
      );
    case 'fun':
      return lowerLambda(expression, scope, out);
    case 'case': {
      const { subject, clauses } = expression;
      return lowerClauses(clauses, [lower(subject, scope, out)], scope, out, subject.span);
    }
    case 'loop':
      return lowerLoop(scope.program.takes ? expression : withLocalBarriers(expression), scope, out);
    case 'list':
      return lowerList(expression, scope, out);
    case 'array':
      return lowerArray(expression, scope, out);
  }
}

export function lowerAll(expressions: readonly Expression[], scope: Scope, out: Emitter): Value[] {
  return expressions.map((expression) => lower(expression, scope, out));
}

/** Where nothing takes, holding back the next iteration could only cost time or deadlock. */
function withLocalBarriers(loop: ExpressionOf<'loop'>): ExpressionOf<'loop'> {
  return { ...loop, body: [{ kind: 'group', statements: loop.body, span: loop.span }] };
}

function lowerConditional({ test, whenTrue, whenFalse }: ExpressionOf<'if'>, scope: Scope, out: Emitter): Value {
  return out.choose(
    lower(test, scope, out),
    (arm) => lower(whenTrue, scope, arm),
    (arm) => (whenFalse ? lower(whenFalse, scope, arm) : VOID),
    test.span,
  );
}

/** The right side runs only if the left does not settle the answer, so the left can guard it. */
function lowerConnective({ kind, left, right }: ExpressionOf<'and' | 'or'>, scope: Scope, out: Emitter): Value {
  const test = lower(left, scope, out);
  const checked = (arm: Emitter): Value =>
    arm.operate(Operator[kind], [lower(right, scope, arm), kind === 'and' ? TRUE : FALSE], right.span);
  if (kind === 'and') return out.choose(test, checked, () => FALSE, left.span);
  return out.choose(test, () => TRUE, checked, left.span);
}
