import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import { isPrivate, standardNames } from '../id/library/library.js';
import { omittedName } from '../id/omitted.js';
import type { Field, Name, ParsedProgram, Semantics } from '../id/syntax.js';
import type { Typing } from '../id/types/check.js';
import { predicateKey } from '../id/types/names.js';
import {
  arrayShape,
  BUILTIN_SHAPES,
  Builtin,
  MAX_FIELDS,
  type Shape,
  type TextKind,
  textShape,
  tupleShape,
} from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import type { Routine, Value } from './ir.js';

/** A function that compiles to a few steps in place. A constructor is one that has a shape. */
export interface Primitive {
  readonly kind: 'primitive';
  readonly arity: number;
  readonly shape?: number;
  readonly semantics?: readonly Semantics[];
  emit(out: Emitter, args: Value[], span: Span): Value;
}

/** Under the key `field x`: one of the fields of a record or a constructor. */
export interface FieldMeaning {
  readonly kind: 'field';
  readonly shape: number;
  readonly position: number;
  readonly fields: readonly Pick<Field, 'name' | 'semantics'>[];
}

/** What a name in an expression can mean. */
export type Meaning =
  | Primitive
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'routine'; readonly routine: Routine }
  /** Under the key `next x`: x in this iteration and in the following one. */
  | { readonly kind: 'next'; readonly param: Value; readonly value: Value }
  /** A standard function, which is compiled anew for each place that uses it. */
  | { readonly kind: 'standard'; instantiate(site: Span): Routine };

export type Entry =
  | Meaning
  | FieldMeaning
  /** What the name means in another scope: an instance of an overloaded name, or an abstract type's export. */
  | { readonly kind: 'alias'; readonly name: Name; readonly scope: Scope }
  /** Each use of it has its instance in the program's `typing`. */
  | { readonly kind: 'overloaded' };

const REDEFINITION_HINTS: Readonly<Partial<Record<Entry['kind'], string>>> = {
  routine: 'the clauses of one function are joined by |',
  field: 'two record types cannot share the name of a field',
};

export class ShapeTable {
  readonly shapes: Shape[] = [...BUILTIN_SHAPES];
  private readonly shared: Map<string, number> = new Map([['tuple 2', Builtin.pair]]);

  add(shape: Shape, span: Span): number {
    if (shape.size > MAX_FIELDS) throw new GatefoldError(`more than ${MAX_FIELDS} fields`, { span });
    return this.shapes.push(shape) - 1;
  }

  tuple(size: number, span: Span): number {
    return this.once(`tuple ${size}`, () => tupleShape(size), span);
  }

  /** For three dimensions or more. */
  array(rank: number, mutable: boolean, span: Span): number {
    return this.once(`array ${rank} ${mutable}`, () => arrayShape(rank, mutable), span);
  }

  text(kind: TextKind, constant: string | undefined, span: Span): number {
    return this.once(constant === undefined ? kind : `${kind} ${constant}`, () => textShape(kind, constant), span);
  }

  private once(key: string, shape: () => Shape, span: Span): number {
    const number = this.shared.get(key) ?? this.add(shape(), span);
    this.shared.set(key, number);
    return number;
  }
}

/** What all the scopes of a program share. */
export interface ProgramFacts extends Pick<ParsedProgram, 'ranks' | 'takes'> {
  readonly shapes: ShapeTable;
  readonly typing: Typing;
  /** Collects the first barrier of each loop whose barriers hold back its next iteration. */
  readonly loopBarriers: Set<Span>;
}

export class Scope {
  private readonly entries: Map<string, { readonly meaning: Entry; readonly name: Name }> = new Map();
  /** The outermost scope: the standard library's. */
  readonly library: Scope;

  /** Only the library's own definitions see its `private` names. */
  constructor(
    readonly program: ProgramFacts,
    private readonly parent?: Scope,
    private readonly seesPrivate: boolean = parent?.seesPrivate ?? true,
  ) {
    this.library = parent?.library ?? this;
  }

  get shapes(): ShapeTable {
    return this.program.shapes;
  }

  inner(): Scope {
    return new Scope(this.program, this);
  }

  declare(name: Name, meaning: Entry): void {
    const earlier = this.entries.get(name.key);
    if (earlier) {
      throw new GatefoldError(`'${name.text}' is defined twice`, {
        span: name.span,
        notes: [{ message: 'the other definition', span: earlier.name.span }],
        hint: REDEFINITION_HINTS[meaning.kind] ?? 'names ignore case',
      });
    }
    this.entries.set(name.key, { meaning, name });
  }

  own(key: string): Entry | undefined {
    return this.entries.get(key)?.meaning;
  }

  /** The nearest meaning of a name, among those that `accepts` lets through. */
  find(key: string, accepts: (meaning: Entry) => boolean = () => true): Entry | undefined {
    const end = isPrivate(key) && !this.seesPrivate ? this.library : undefined;
    for (let scope: Scope | undefined = this; scope && scope !== end; scope = scope.parent) {
      const meaning = scope.own(key);
      if (meaning && accepts(meaning)) return meaning;
    }
    return undefined;
  }

  /** A constructor's predicate comes last, so that it never hides a name that is spelt like it. */
  lookUp(name: Name): Meaning {
    const choice = this.program.typing.choices.get(name);
    const home = choice?.standard ? this.library : this;
    const meaning = home.find(choice?.key ?? name.key) ?? this.find(predicateKey(name.key));
    if (meaning?.kind === 'alias') return meaning.scope.lookUp(meaning.name);
    if (meaning && meaning.kind !== 'overloaded' && meaning.kind !== 'field') return meaning;
    const { key, text, span } = name;
    if (meaning) throw new GatefoldError(`'${text}' is overloaded, and no instance is known here`, { span });
    if (key === '_') throw new GatefoldError("'_' has no value", { span, hint: 'the void value is written ()' });
    const hint = didYouMean(text, [...this.names(false), ...standardNames()]);
    throw omittedName(name) ?? new GatefoldError(`'${text}' is not defined`, { span, hint });
  }

  /** What `next x` refers to. */
  lookUpNext(name: Name): Meaning & { kind: 'next' } {
    const meaning = this.find(`next ${name.key}`);
    if (meaning?.kind === 'next') return meaning;
    throw new GatefoldError(`no enclosing loop binds 'next ${name.text}'`, { span: name.span });
  }

  /** The names of the fields, or else of all the rest that the program defines. */
  names(ofFields: boolean): string[] {
    const own = [...this.entries.values()].filter(({ meaning }) => (meaning.kind === 'field') === ofFields);
    return [...own.map(({ name }) => name.text), ...(this.parent?.names(ofFields) ?? [])];
  }
}
