import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import {
  type Access,
  type Expression,
  type ExpressionOf,
  type Field,
  isHole,
  type Name,
  type Semantics,
  type StatementOf,
} from '../id/syntax.js';
import { predicateKey } from '../id/types/names.js';
import { Operator } from '../runtime/operators.js';
import { Type } from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import { literal, type Value } from './ir.js';
import { lower } from './lower.js';
import type { FieldMeaning, Primitive, Scope } from './scope.js';

/** An object with these fields, of which an I-field or an M-field may be left empty. */
function construct(
  shape: number,
  semantics: readonly Semantics[],
  fields: readonly (Value | undefined)[],
  out: Emitter,
  span: Span,
): Value {
  const given = fields.filter((field) => field !== undefined);
  if (semantics.every((kind) => kind === 'functional')) return out.make(shape, given, span);
  const object = out.operate(Operator.record, [literal(Type.shape, shape)], span);
  for (const [i, field] of fields.entries()) if (field) out.fill(object, i, field, semantics[i] === 'M', span);
  return object;
}

export function constructorOf(shape: number, semantics: readonly Semantics[]): Primitive {
  const emit: Primitive['emit'] = (out, args, span) => construct(shape, semantics, args, out, span);
  return { kind: 'primitive', arity: semantics.length, emit, shape, semantics };
}

export function predicateOf(shape: number): Primitive {
  const emit: Primitive['emit'] = (out, [object], span) =>
    out.operate(Operator.is, [object, literal(Type.shape, shape)], span);
  return { kind: 'primitive', arity: 1, emit };
}

export function declareFields(shape: number, fields: FieldMeaning['fields'], scope: Scope): void {
  for (const [position, { name }] of fields.entries()) {
    scope.declare({ ...name, key: `field ${name.key}` }, { kind: 'field', shape, position, fields });
  }
}

/** Declares a type's constructors with their predicates and selectors, or a record's fields. */
export function declareType({ name, constructors, isRecord }: StatementOf<'type'>, scope: Scope): void {
  const family = `a ${isRecord ? 'record' : 'value'} of type ${name.text}`;
  for (const { name: maker, fields } of constructors) {
    const named = isRecord ? ({ kind: 'record', fields: fields.map((field) => field.name.text) } as const) : undefined;
    const shape = scope.shapes.add(
      { kind: 'data', name: maker.text, family, size: fields.length, ...named },
      maker.span,
    );
    if (!isRecord) {
      scope.declare(
        maker,
        constructorOf(
          shape,
          fields.map(({ semantics }) => semantics),
        ),
      );
      scope.declare({ ...maker, key: predicateKey(`${maker.key}?`), text: `${maker.text}?` }, predicateOf(shape));
    }
    declareFields(shape, fields, scope);
  }
}

function lowerField(
  value: Expression,
  semantics: Semantics | undefined,
  scope: Scope,
  out: Emitter,
): Value | undefined {
  if (!isHole(value)) return lower(value, scope, out);
  if (semantics === 'I' || semantics === 'M') return undefined;
  throw new GatefoldError('only an I-field or an M-field can be left empty', {
    span: value.span,
    hint: "in the type, write '.' or '!' before the field",
  });
}

/** A constructor applied to all its fields, some of which are `_`. Any other application gives nothing. */
export function lowerOpenTerm(
  { callee, args, span }: ExpressionOf<'apply'>,
  scope: Scope,
  out: Emitter,
): Value | undefined {
  const maker = callee.kind === 'name' && args.some(isHole) ? scope.lookUp(callee.name) : undefined;
  if (maker?.kind !== 'primitive' || maker.shape === undefined || maker.semantics?.length !== args.length)
    return undefined;
  const { shape, semantics } = maker;
  return construct(
    shape,
    semantics,
    args.map((arg, i) => lowerField(arg, semantics[i], scope, out)),
    out,
    span,
  );
}

function fieldNamed({ key, text, span }: Name, scope: Scope): FieldMeaning {
  const meaning = scope.find(`field ${key}`);
  if (meaning?.kind === 'field') return meaning;
  throw new GatefoldError(`no type has a field '${text}'`, { span, hint: didYouMean(text, scope.names(true)) });
}

export function lowerRecord({ fields: given, span }: ExpressionOf<'record'>, scope: Scope, out: Emitter): Value {
  const { shape, fields } = fieldNamed(given[0].name, scope);
  const { name: type, kind } = scope.shapes.shapes[shape];
  const stray = kind === 'record' ? given.find(({ name }) => fieldNamed(name, scope).shape !== shape) : given[0];
  if (stray) {
    const owner = kind === 'record' ? `the record '${type}'` : 'a record';
    throw new GatefoldError(`'${stray.name.text}' is not a field of ${owner}`, { span: stray.name.span });
  }
  const values = fields.map(({ name, semantics }) => {
    const entry = given.find((field) => field.name.key === name.key);
    if (entry) return lowerField(entry.value, semantics, scope, out);
    if (semantics !== 'functional') return undefined;
    throw new GatefoldError(`this record lacks its field '${name.text}'`, { span });
  });
  return construct(
    shape,
    fields.map(({ semantics }) => semantics),
    values,
    out,
    span,
  );
}

function refuseAccess(
  { name, semantics }: Pick<Field, 'name' | 'semantics'>,
  access: Access,
  assigned: boolean,
  span: Span,
): void {
  if ((semantics === 'M') === (access !== 'read') && !(assigned && semantics === 'functional')) return;
  const [what, hint] = {
    functional: ['a functional field', `it gets its value when the object is made, and is read with .${name.text}`],
    I: ['an I-field', `it is stored and read with .${name.text}`],
    M: ['an M-field', `it is put and taken with !${name.text}, and examined with !!${name.text}`],
  }[semantics];
  throw new GatefoldError(`'${name.text}' is ${what}`, { span, hint });
}

/** The address of a field that is about to be `assigned`, or else taken or examined. */
export function fieldAddress(
  { object, name, access, span }: ExpressionOf<'field'>,
  assigned: boolean,
  scope: Scope,
  out: Emitter,
): Value {
  const { shape, position, fields } = fieldNamed(name, scope);
  refuseAccess(fields[position], access, assigned, span);
  return out.address(lower(object, scope, out), shape, position, span);
}

export function lowerSelection(selection: ExpressionOf<'field'>, scope: Scope, out: Emitter): Value {
  const { object, name, access, span } = selection;
  if (access !== 'read') return out.read(fieldAddress(selection, false, scope, out), access, span);
  const { shape, position, fields } = fieldNamed(name, scope);
  refuseAccess(fields[position], access, false, span);
  return out.select(lower(object, scope, out), shape, position, span);
}
