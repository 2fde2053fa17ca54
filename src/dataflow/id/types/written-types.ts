import { counted } from '../../../base/text.js';
import { arrayKindOf } from '../array-words.js';
import type { TypeExpression } from '../syntax.js';
import type { Environment, TypeMaker } from './environment.js';
import {
  ANY,
  arrayOf,
  BOOL,
  CHAR,
  COMPARABLE,
  DELAY,
  FLOAT,
  functionOf,
  INT,
  indexOf,
  listOf,
  NUMBER,
  ORDERED,
  READABLE,
  SEMANTICS,
  STRING,
  SYMBOL,
  type Term,
  tupleOf,
  VOID,
} from './terms.js';

const CONSTANTS: ReadonlyMap<string, Term> = new Map(
  Object.entries({
    void: VOID,
    char: CHAR,
    c: CHAR,
    bool: BOOL,
    b: BOOL,
    int: INT,
    i: INT,
    float: FLOAT,
    f: FLOAT,
    string: STRING,
    s: STRING,
    symbol: SYMBOL,
    sym: SYMBOL,
  }),
);
/** Variables that the standard library keeps to some types. */
const CLASSES: ReadonlyMap<string, number> = new Map([
  ['*number', NUMBER],
  ['*ordered', ORDERED],
  ['*comparable', COMPARABLE],
]);

/** Turns the types that one declaration writes into terms, whose variables have the given level. */
export class TypeReader {
  readonly variables: Map<string, Term> = new Map();
  /** Set once a definition's parameters are known: it may use no other variable. */
  private closed = false;

  constructor(
    private readonly environment: Environment,
    private readonly level: number,
  ) {}

  /** The variables on the left of a type's definition. */
  parameters(keys: readonly string[]): Term[] {
    const terms = keys.map(() => this.fresh());
    for (const [i, key] of keys.entries()) this.variables.set(key, terms[i]);
    this.closed = true;
    return terms;
  }

  read(written: TypeExpression): Term {
    switch (written.kind) {
      case 'variable':
        return this.variables.get(written.key) ?? this.newVariable(written);
      case 'tuple':
        return tupleOf(written.items.map((item) => this.read(item)));
      case 'function':
        return functionOf([this.read(written.from)], this.read(written.to));
      case 'named':
        return this.variables.get(written.name.key) ?? this.applied(written);
      case 'unreadable':
        return this.fresh();
    }
  }

  private fresh(sorts: number = ANY): Term {
    return this.environment.checker.unifier.fresh(sorts, this.level);
  }

  private newVariable({ key, span }: TypeExpression & { kind: 'variable' }): Term {
    if (this.closed) this.environment.checker.warn(`${key} is not a parameter of this type`, span);
    const variable = this.fresh(CLASSES.get(key));
    this.variables.set(key, variable);
    return variable;
  }

  private applied({ name, args, span }: TypeExpression & { kind: 'named' }): Term {
    const { checker } = this.environment;
    const maker = this.environment.find('type', name.key) ?? this.standard(name.key);
    if (maker?.arity === args.length) return maker.make(args.map((arg) => this.read(arg)));
    if (maker)
      checker.warn(`the type '${name.text}' takes ${counted(maker.arity, 'argument')}, not ${args.length}`, span);
    else checker.warn(`the type '${name.text}' is not defined`, name.span);
    return this.fresh();
  }

  private standard(key: string): TypeMaker | undefined {
    // N is the one type of numbers that Id had until 1990.
    const constant = key === 'n' ? this.fresh(NUMBER) : CONSTANTS.get(key);
    if (constant) return { arity: 0, make: () => constant };
    if (key === 'list') return { arity: 1, make: ([element]) => listOf(element) };
    if (key === 'delay') return { arity: 1, make: (args) => ({ head: DELAY, args }) };
    const [, breadth, digits] = /^~(readable|any)_(\d\d?)$/.exec(key) ?? [];
    const kind = arrayKindOf(key);
    if (!breadth && kind?.count !== 1) return undefined;
    const semantics = kind ? SEMANTICS[kind.semantics] : this.fresh(breadth === 'any' ? ANY : READABLE);
    return { arity: 1, make: ([element]) => arrayOf(semantics, indexOf(kind?.rank ?? Number(digits)), element) };
  }
}
