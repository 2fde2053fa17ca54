import { ANY, GENERIC, resolved, type Term, type Variable } from './terms.js';

/** Thrown when the limit on work is reached. */
export class TypesTooLarge extends Error {}

/** Why two types cannot be made one. */
export type Clash = 'differ' | 'cycle';

/** Makes, copies and unifies types. Variables carry levels, as in Rémy's way of generalising. */
export class Unifier {
  level = 0;
  private made = 0;
  /** What each variable was before the current unification changed it. */
  private trail: (readonly [Variable, Term | undefined, number, number])[] = [];

  /** Types can double in size with each definition, so the work on them is limited to so many `steps`. */
  constructor(public steps: number) {}

  fresh(sorts: number = ANY, level: number = this.level): Variable {
    return { head: undefined, serial: this.made++, link: undefined, level, sorts };
  }

  /** Makes two types one. If they clash, both stay as they were. */
  unify(a: Term, b: Term): Clash | undefined {
    const clash = this.merge(a, b);
    if (clash) this.undo();
    this.trail = [];
    return clash;
  }

  /** Whether two types could be made one. */
  fits(a: Term, b: Term): boolean {
    const clash = this.merge(a, b);
    this.undo();
    this.trail = [];
    return !clash;
  }

  /** The variables of some types, each once. */
  variablesOf(terms: readonly Term[]): Variable[] {
    return this.partsOf(terms).filter((part) => !part.head);
  }

  partsOf(terms: readonly Term[]): Term[] {
    const seen = new Set(terms.map(resolved));
    for (const part of seen) {
      this.spend();
      if (part.head) for (const arg of part.args) seen.add(resolved(arg));
    }
    return [...seen];
  }

  /** A copy with new variables in place of the generic ones. `copies` holds those made so far. */
  instantiate(term: Term, copies: Map<Term, Term> = new Map()): Term {
    return this.substitute(term, copies, (variable) => this.fresh(variable.sorts));
  }

  /** A copy in which the generic variables are replaced as `copies` says, or else by `otherwise`. */
  substitute(given: Term, copies: Map<Term, Term>, otherwise: (variable: Variable) => Term = (same) => same): Term {
    const term = resolved(given);
    if (term.head ? term.args.length === 0 : term.level !== GENERIC) return term;
    const known = copies.get(term);
    if (known) return known;
    this.spend();
    const copy = term.head
      ? { head: term.head, args: term.args.map((arg) => this.substitute(arg, copies, otherwise)) }
      : otherwise(term);
    copies.set(term, copy);
    return copy;
  }

  private merge(left: Term, right: Term): Clash | undefined {
    const [a, b] = [resolved(left), resolved(right)];
    this.spend();
    if (a === b) return undefined;
    // The newer of two variables is linked to the older, which keeps chains of links short.
    if (!a.head && (b.head || a.serial > b.serial)) return this.bind(a, b);
    if (!b.head) return this.bind(b, a);
    if (a.head !== b.head || a.args.length !== b.args.length) return 'differ';
    for (const [i, arg] of a.args.entries()) {
      const clash = this.merge(arg, b.args[i]);
      if (clash) return clash;
    }
    return undefined;
  }

  private bind(variable: Variable, term: Term): Clash | undefined {
    if ((variable.sorts & (term.head ? term.head.sort : term.sorts)) === 0) return 'differ';
    for (const inner of this.variablesOf([term])) {
      if (inner === variable) return 'cycle';
      this.remember(inner);
      inner.level = Math.min(inner.level, variable.level);
    }
    if (!term.head) term.sorts &= variable.sorts;
    this.remember(variable);
    variable.link = term;
    return undefined;
  }

  private remember(variable: Variable): void {
    this.trail.push([variable, variable.link, variable.level, variable.sorts]);
  }

  private undo(): void {
    for (const [variable, link, level, sorts] of this.trail.toReversed())
      Object.assign(variable, { link, level, sorts });
  }

  private spend(): void {
    if (--this.steps < 0) throw new TypesTooLarge();
  }
}
