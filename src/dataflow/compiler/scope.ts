import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import type { Name } from '../id/syntax.js';
import { BUILTIN_SHAPES, MAX_FIELDS, type Shape, tupleShape } from '../runtime/values.js';
import type { Emitter } from './emitter.js';
import type { Routine, Value } from './ir.js';

/** A function that compiles to a few steps in place. A constructor is one that has a shape. */
export interface Primitive {
  readonly kind: 'primitive';
  readonly arity: number;
  readonly shape?: number;
  emit(out: Emitter, args: Value[], span: Span): Value;
}

export type Meaning =
  | Primitive
  | { readonly kind: 'value'; readonly value: Value }
  | { readonly kind: 'routine'; readonly routine: Routine }
  /** Under the key `next x`: x in this iteration and in the following one. */
  | { readonly kind: 'next'; readonly param: Value; readonly value: Value }
  /** A standard function, which is compiled anew for each place that uses it. */
  | { readonly kind: 'standard'; instantiate(site: Span): Routine };

export class ShapeTable {
  readonly shapes: Shape[] = [...BUILTIN_SHAPES];

  add(shape: Shape, span: Span): number {
    if (shape.size > MAX_FIELDS) throw new GatefoldError(`more than ${MAX_FIELDS} fields`, { span });
    return this.shapes.push(shape) - 1;
  }

  tuple(size: number, span: Span): number {
    const known = this.shapes.findIndex((shape) => shape.kind === 'tuple' && shape.size === size);
    return known >= 0 ? known : this.add(tupleShape(size), span);
  }
}

export class Scope {
  private readonly entries: Map<string, { readonly meaning: Meaning; readonly name: Name }> = new Map();

  constructor(
    readonly shapes: ShapeTable,
    private readonly parent?: Scope,
  ) {}

  inner(): Scope {
    return new Scope(this.shapes, this);
  }

  declare(name: Name, meaning: Meaning): void {
    const earlier = this.entries.get(name.key);
    if (earlier) {
      throw new GatefoldError(`'${name.text}' is defined twice`, {
        span: name.span,
        notes: [{ message: 'the other definition', span: earlier.name.span }],
        hint: meaning.kind === 'routine' ? 'the clauses of one function are joined by |' : 'names ignore case',
      });
    }
    this.entries.set(name.key, { meaning, name });
  }

  /** The nearest meaning of a name, among those that `accepts` lets through. */
  find(key: string, accepts: (meaning: Meaning) => boolean = () => true): Meaning | undefined {
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const meaning = scope.entries.get(key)?.meaning;
      if (meaning && accepts(meaning)) return meaning;
    }
    return undefined;
  }

  lookUp(name: Name): Meaning {
    const meaning = this.find(name.key);
    if (meaning) return meaning;
    throw new GatefoldError(`'${name.text}' is not defined`, {
      span: name.span,
      hint: didYouMean(name.text, this.names()),
    });
  }

  /** What `next x` refers to. */
  lookUpNext(name: Name): Meaning & { kind: 'next' } {
    const meaning = this.find(`next ${name.key}`);
    if (meaning?.kind === 'next') return meaning;
    throw new GatefoldError(`no enclosing loop binds 'next ${name.text}'`, { span: name.span });
  }

  private names(): string[] {
    const own = Array.from(this.entries.values(), ({ name }) => name.text).filter((text) => /^\p{L}\S*$/u.test(text));
    return [...own, ...(this.parent?.names() ?? [])];
  }
}
