import type { GatefoldError } from '../../../base/errors.js';
import type { Place, Places } from '../places.js';
import type { SymbolId } from '../symbols.js';
import type { Body } from './body.js';
import type { Expression, Tape } from './expression-tape.js';

export interface Range {
  readonly left: Expression;
  readonly right: Expression;
}

export type Direction = 'input' | 'output' | 'inout';

/** What the names of one declaration share. */
export interface DataType {
  readonly direction?: Direction;
  /** `wire`, `reg`, `integer`, `supply1` and the like; absent where only a direction is given. */
  readonly storage?: string;
  readonly signed: boolean;
  readonly range?: Range;
}

export interface Declaration {
  readonly type: DataType;
  readonly symbol: SymbolId;
  readonly at: Place;
}

export interface Parameter {
  readonly type: DataType;
  readonly name: string;
  readonly symbol: SymbolId;
  readonly value: Expression;
  readonly local: boolean;
  readonly at: Place;
}

interface Assignment {
  readonly kind: 'assignment';
  readonly target: Expression;
  readonly value: Expression;
  /** True for `<=`. */
  readonly deferred: boolean;
}

/** What is given for ports or parameters: by name if `names` is present, else by position. */
export interface Bindings {
  readonly names?: readonly string[];
  readonly values: readonly (Expression | undefined)[];
}

/** A use of a gate primitive, a module or a library cell. */
export interface Instance extends Bindings {
  readonly type: string;
  readonly primitive: boolean;
  readonly name?: string;
  readonly range?: Range;
  readonly parameters?: Bindings;
  readonly at: Place;
}

export interface Conditional<Inner> {
  readonly kind: 'if';
  /** An `if` and each of its `else if`s. */
  readonly arms: readonly { readonly condition: Expression; readonly body: Inner }[];
  readonly otherwise?: Inner;
}

export interface Loop<Inner> {
  readonly kind: 'for';
  readonly variable: Expression;
  /** True for `for (int i = …`. */
  readonly declares: boolean;
  readonly first: Expression;
  readonly condition: Expression;
  /** The variable's next value. */
  readonly step: Expression;
  readonly body: Inner;
  readonly at: Place;
}

export interface Case {
  readonly kind: 'case';
  readonly keyword: string;
  readonly subject: Expression;
  readonly arms: readonly { readonly labels: readonly Expression[]; readonly body: Statement }[];
  readonly otherwise?: Statement;
}

export type Statement =
  | Assignment
  | Conditional<Statement>
  | Loop<Statement>
  | Case
  | { readonly kind: 'block'; readonly body: readonly Statement[] };

export interface Edge {
  readonly rising: boolean;
  readonly signal: Expression;
}

/** An `always` or `initial` block. An `always` without edges is combinational. */
export interface Process {
  readonly kind: 'always' | 'initial';
  readonly edges: readonly Edge[];
  readonly body: Statement;
  readonly at: Place;
}

export interface GenerateBlock {
  readonly label?: string;
  readonly body: Body;
}

export interface ModuleSyntax {
  readonly name: string;
  readonly at: Place;
  readonly ports: { readonly symbol: SymbolId; readonly at: Place }[];
  readonly body: Body;
  /** The names of the modules that it may instantiate. */
  readonly uses: Set<string>;
  readonly implicitNets: boolean;
  /** Why its body was not parsed. This matters only if the module is used, so a test bench does no harm. */
  obstacle?: GatefoldError;
}

export interface FileSyntax {
  readonly modules: ReadonlyMap<string, ModuleSyntax>;
  readonly tape: Tape;
  readonly places: Places;
}
