import type { Span } from '../../base/source.js';
import type { Literal } from '../runtime/values.js';

/** A name, or an operator in the role of one. */
export interface Name {
  /** In lower case, since names ignore case. */
  readonly key: string;
  readonly text: string;
  readonly span: Span;
}

export type Pattern = { readonly span: Span } & (
  | { readonly kind: 'literal'; readonly literal: Literal }
  | { readonly kind: 'next'; readonly name: Name }
  | { readonly kind: 'tuple'; readonly items: readonly Pattern[] }
  /** A constructor and its fields; without fields, it may as well be a variable or `_`. */
  | { readonly kind: 'named'; readonly name: Name; readonly items: readonly Pattern[] }
);

export interface Clause {
  readonly patterns: readonly Pattern[];
  readonly body: Expression;
}

export interface Generator {
  readonly pattern: Pattern;
  readonly source: Expression;
  readonly filters: readonly { readonly test: Expression; readonly keep: boolean }[];
}

export interface ArrayClause {
  readonly indices: readonly Expression[];
  readonly value: Expression;
  readonly generators: readonly Generator[];
  readonly span: Span;
}

type Form =
  | { kind: 'literal'; literal: Literal }
  | { kind: 'name'; name: Name }
  | { kind: 'next'; name: Name }
  | { kind: 'apply'; callee: Expression; args: readonly Expression[] }
  | { kind: 'and' | 'or'; left: Expression; right: Expression }
  | { kind: 'tuple'; items: readonly Expression[] }
  | { kind: 'cons'; items: readonly Expression[]; tail: Expression }
  | { kind: 'range'; from: Expression; to: Expression; step?: Expression; down: boolean }
  | { kind: 'index'; array: Expression; indices: readonly Expression[]; mutable: boolean }
  | { kind: 'if'; test: Expression; whenTrue: Expression; whenFalse?: Expression }
  | { kind: 'block'; statements: readonly Statement[]; result?: Expression }
  | { kind: 'fun'; clauses: readonly Clause[] }
  | { kind: 'case'; subject: Expression; clauses: readonly Clause[] }
  | {
      kind: 'loop';
      head:
        | { readonly kind: 'for'; readonly generator: Generator }
        | { readonly kind: 'while'; readonly test: Expression };
      limit?: Expression | 'sequential' | 'unbounded';
      body: readonly Statement[];
      /** The names that the body gives a `next` value. */
      circulating: readonly Name[];
      result?: Expression;
    }
  | { kind: 'list'; element: Expression; generators: readonly Generator[] }
  | { kind: 'array'; rank: number; mutable: boolean; bounds: Expression; clauses: readonly ArrayClause[] };

export type Expression = Readonly<Form> & { readonly span: Span };
export type ExpressionOf<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

export type Statement = { readonly span: Span } & (
  | { readonly kind: 'bind'; readonly pattern: Pattern; readonly value: Expression }
  | { readonly kind: 'def'; readonly name: Name; readonly clauses: readonly Clause[] }
  | { readonly kind: 'store'; readonly target: ExpressionOf<'index'>; readonly value: Expression }
  | {
      readonly kind: 'type';
      readonly name: Name;
      readonly constructors: readonly { readonly name: Name; readonly arity: number }[];
    }
  | { readonly kind: 'effect'; readonly value: Expression }
  | { readonly kind: 'barrier' }
);
