import type { Diagnostic } from '../../../base/errors.js';
import type { Span } from '../../../base/source.js';
import type { Expression, Name } from '../syntax.js';
import { type Constraint, Overloads } from './overloads.js';
import { TypeWriter } from './show.js';
import { ARRAY, FLOAT, INT, resolved, type Term } from './terms.js';
import { Unifier } from './unifier.js';

/** What an overloaded name stands for: a key of the standard library, or one of the scope around the name. */
export interface Choice {
  readonly key: string;
  readonly standard: boolean;
}

/** The type of a name. Until its binding is generalised, every use shares the one type. */
export interface Scheme {
  readonly type: Term;
  /** Present once it is generalised: the open choices that each use must make anew. */
  constraints?: readonly Constraint[];
}

export interface ConstructorType {
  /** A function of the fields, in generic variables. */
  readonly type: Term;
  readonly arity: number;
  /** Whether its type has other constructors. */
  readonly refutable: boolean;
}

/** A type's name, as a function of its arguments. */
export interface TypeMaker {
  readonly arity: number;
  make(args: readonly Term[]): Term;
}

/** An overloaded name of the program's own, or the instances that a block adds to one from outside. */
export interface OverloadedName {
  readonly instances: { readonly name: Name; readonly environment: Environment }[];
  readonly extendsOuter: boolean;
}

interface Namespaces {
  value: Scheme | OverloadedName;
  maker: ConstructorType;
  predicate: Term;
  /** A function from the object to the field, in generic variables. */
  field: Term;
  type: TypeMaker;
}

const BASE_STEPS = 1_000_000;
const STEPS_PER_CHARACTER = 100;

/** The state of one program's check. */
export class Checker {
  readonly unifier: Unifier;
  readonly overloads: Overloads;
  readonly warnings: Diagnostic[] = [];
  readonly choices: Map<Name, Choice> = new Map();
  /** The number of dimensions of each index that is not written out as a tuple. */
  readonly indexRanks: Map<Expression, number> = new Map();
  illTyped = false;
  /** How many takes and assignments have been checked. */
  effects = 0;

  /** `length` is that of the program's text. */
  constructor(
    readonly ranks: readonly number[],
    length: number,
  ) {
    this.unifier = new Unifier(BASE_STEPS + STEPS_PER_CHARACTER * length);
    this.overloads = new Overloads(this.unifier);
  }

  warn(message: string, span: Span, details: Pick<Diagnostic, 'hint' | 'notes'> = {}): void {
    this.warnings.push({ severity: 'warning', message, span, ...details });
  }

  mismatch(message: string, span: Span, details: Pick<Diagnostic, 'hint' | 'notes'> = {}): void {
    this.illTyped = true;
    this.warn(`type mismatch: ${message}`, span, details);
  }

  /** Requires that what stands at `span` has the type that its place needs. */
  expect(needed: Term, found: Term, span: Span): void {
    const clash = this.unifier.unify(needed, found);
    if (!clash) return;
    const writer = new TypeWriter();
    const hint =
      clash === 'cycle' ? 'the type would have to contain itself' : hintFor(resolved(needed), resolved(found));
    this.mismatch(`expected ${writer.phrase(needed)}, found ${writer.phrase(found)}`, span, { hint });
  }

  /** The type of one use of a name. A trial copy, which is not `final`, leaves no constraints behind. */
  instantiate({ type, constraints }: Scheme, use: Span, final: boolean = true): Term {
    if (!constraints) return type;
    const copies = new Map<Term, Term>();
    for (const { occurrence, type: demanded } of final ? constraints : []) {
      this.overloads.pending.push({ occurrence, type: this.unifier.instantiate(demanded, copies), use });
    }
    return this.unifier.instantiate(type, copies);
  }
}

function hintFor(needed: Term, found: Term): string | undefined {
  const both = [needed, found];
  if (both.includes(INT) && both.includes(FLOAT)) return 'convert an int with float, or a float with round or floor';
  if (!both.every(({ head }) => head === ARRAY)) return undefined;
  return 'a[i] reads an array or an I_array, a[i] = v fills an I_array, a![i] is for an M_array, and a matrix takes two indices';
}

/** The names in scope, and their types. The standard library lies outside the outermost. */
export class Environment {
  private readonly entries: { [Space in keyof Namespaces]?: Map<string, Namespaces[Space]> } = {};

  constructor(
    readonly checker: Checker,
    readonly parent?: Environment,
  ) {}

  inner(): Environment {
    return new Environment(this.checker, this);
  }

  define<Space extends keyof Namespaces>(space: Space, key: string, entry: Namespaces[Space]): void {
    const entries: { [S in Space]?: Map<string, Namespaces[S]> } = this.entries;
    entries[space] = (entries[space] ?? new Map<string, Namespaces[Space]>()).set(key, entry);
  }

  own<Space extends keyof Namespaces>(space: Space, key: string): Namespaces[Space] | undefined {
    return this.entries[space]?.get(key);
  }

  /** The nearest environment that defines a key. */
  home(space: keyof Namespaces, key: string): Environment | undefined {
    let environment: Environment | undefined = this;
    while (environment && !environment.own(space, key)) environment = environment.parent;
    return environment;
  }

  find<Space extends keyof Namespaces>(space: Space, key: string): Namespaces[Space] | undefined {
    return this.home(space, key)?.own(space, key);
  }
}
