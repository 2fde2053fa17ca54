import type { Diagnostic } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import type { Literal, TextKind } from '../runtime/values.js';

/** A name, or an operator in the role of one. */
export interface Name {
  /** In lower case, since names ignore case. */
  readonly key: string;
  readonly text: string;
  readonly span: Span;
}

/** The marks of a selection: none or `.`; `!`; `!!`. As the target of an assignment they store, put and replace. */
export type Access = 'read' | 'take' | 'examine';

/** How a cell gets its value: when its object is made, by one store, or by puts. */
export type Semantics = 'functional' | 'I' | 'M';

export type TypeExpression = { readonly span: Span } & (
  | { readonly kind: 'variable'; readonly key: string }
  | { readonly kind: 'named'; readonly name: Name; readonly args: readonly TypeExpression[] }
  | { readonly kind: 'tuple'; readonly items: readonly TypeExpression[] }
  | { readonly kind: 'function'; readonly from: TypeExpression; readonly to: TypeExpression }
  /** What could not be read as a type, and so says nothing. */
  | { readonly kind: 'unreadable' }
);

type Constant =
  | { readonly kind: 'literal'; readonly literal: Literal }
  | { readonly kind: 'text'; readonly sort: TextKind; readonly text: string };

/** `(!x)` or `(!!x)`, for an M-field. */
type Taken = { readonly kind: 'taken'; readonly name: Name; readonly access: Access };

export type Pattern = { readonly span: Span } & (
  | Constant
  | Taken
  | { readonly kind: 'next'; readonly name: Name }
  | { readonly kind: 'tuple'; readonly items: readonly Pattern[] }
  /** A constructor and its fields; without fields, it may as well be a variable or `_`. */
  | { readonly kind: 'named'; readonly name: Name; readonly items: readonly Pattern[] }
);

export interface Clause {
  readonly patterns: readonly Pattern[];
  readonly body: Expression;
}

export type Limit = Expression | 'sequential' | 'unbounded';

export interface Generator {
  readonly pattern: Pattern;
  readonly source: Expression;
  /** Whether it is `pat = e`, which gives one value, rather than `pat <- e`. */
  readonly binds?: boolean;
  readonly filters: readonly { readonly test: Expression; readonly keep: boolean }[];
  readonly limit?: Limit;
}

export interface ArrayClause {
  readonly index: Expression;
  readonly value: Expression;
  readonly generators: readonly Generator[];
  readonly span: Span;
}

/** What a word such as `matrix` or `2_3D_M_arrays` stands for. */
export interface ArrayKind {
  readonly count: number;
  readonly rank: number;
  readonly semantics: Semantics;
}

/** Arrays that share their bounds, with the clauses that fill them, or else all the elements of one. */
export interface ArraySection extends ArrayKind {
  readonly bounds: Expression;
  readonly clauses: readonly ArrayClause[];
  readonly elements?: readonly Expression[];
}

export interface Accumulation {
  readonly operators: Expression;
  readonly clauses: readonly ArrayClause[];
}

type Form =
  | Constant
  | Taken
  | { kind: 'name'; name: Name }
  | { kind: 'next'; name: Name }
  | { kind: 'apply'; callee: Expression; args: readonly Expression[] }
  | { kind: 'and' | 'or'; left: Expression; right: Expression }
  | { kind: 'tuple'; items: readonly Expression[] }
  | { kind: 'cons'; items: readonly Expression[]; tail: Expression }
  | { kind: 'range'; from: Expression; to: Expression; step?: Expression; down: boolean }
  | { kind: 'index'; array: Expression; index: Expression; access: Access }
  | { kind: 'field'; object: Expression; name: Name; access: Access }
  | { kind: 'record'; fields: readonly { readonly name: Name; readonly value: Expression }[] }
  | { kind: 'if'; test: Expression; whenTrue: Expression; whenFalse?: Expression }
  | { kind: 'block'; statements: readonly Statement[]; result?: Expression }
  | { kind: 'fun'; clauses: readonly Clause[] }
  | { kind: 'delay'; body: Expression }
  | { kind: 'case'; subject: Expression; clauses: readonly Clause[] }
  | {
      kind: 'loop';
      head:
        | { readonly kind: 'for'; readonly generator: Generator }
        | { readonly kind: 'while'; readonly test: Expression };
      limit?: Limit;
      body: readonly Statement[];
      /** The names that the body gives a `next` value. */
      circulating: readonly Name[];
      result?: Expression;
    }
  | { kind: 'list'; element: Expression; generators: readonly Generator[] }
  /** Only an accumulator has more than one section. */
  | { kind: 'array'; sections: readonly ArraySection[]; accumulation?: Accumulation };

export type Expression = Readonly<Form> & { readonly span: Span };
export type ExpressionOf<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

export interface Field {
  /** For a constructor's field, its selector, such as `Cons_1`. */
  readonly name: Name;
  readonly type: TypeExpression;
  readonly semantics: Semantics;
}

export interface Constructor {
  readonly name: Name;
  readonly fields: readonly Field[];
}

/** The left side of a type's definition. */
export interface TypeHead {
  readonly name: Name;
  readonly parameters: readonly string[];
}

export interface Signature {
  readonly name: Name;
  readonly type: TypeExpression;
}

export type Statement = { readonly span: Span } & (
  | { readonly kind: 'bind'; readonly pattern: Pattern; readonly value: Expression }
  | { readonly kind: 'def'; readonly name: Name; readonly clauses: readonly Clause[] }
  | { readonly kind: 'store'; readonly target: ExpressionOf<'index' | 'field'>; readonly value: Expression }
  | { readonly kind: 'effect'; readonly value: Expression }
  | { readonly kind: 'barrier' }
  /** Statements in brackets, which keep their barriers to themselves and share the names of their block. */
  | { readonly kind: 'group'; readonly statements: readonly Statement[] }
  /** A record has one constructor, which a program cannot name. */
  | (TypeHead & { readonly kind: 'type'; readonly constructors: readonly Constructor[]; readonly isRecord: boolean })
  | (TypeHead & { readonly kind: 'typesyn'; readonly type: TypeExpression })
  | (TypeHead & {
      readonly kind: 'abstype';
      readonly signatures: readonly Signature[];
      readonly representation: TypeExpression;
      readonly statements: readonly Statement[];
    })
  | (Signature & { readonly kind: 'typeof' })
  | (Signature & { readonly kind: 'overload' })
  | { readonly kind: 'instance'; readonly name: Name; readonly instances: readonly Name[] }
);

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind };

export interface ParsedProgram {
  readonly statements: readonly Statement[];
  readonly warnings: readonly Diagnostic[];
  /** Every number of dimensions that its arrays can have, in rising order. */
  readonly ranks: readonly number[];
  /** Whether it takes or puts anywhere. If not, no barrier can change its result; one can only make it deadlock. */
  readonly takes: boolean;
}

/** The statements of a block, with those of its groups in their place. */
export function ungrouped(statements: readonly Statement[]): Statement[] {
  return statements.flatMap((statement) => (statement.kind === 'group' ? ungrouped(statement.statements) : statement));
}

/** Whether it is `_`, which leaves an I-field or an M-field empty. */
export function isHole(expression: Expression): boolean {
  return expression.kind === 'name' && expression.name.key === '_';
}
