import { IntList } from '../../base/int-list.js';
import { TupleSet } from '../bdd/tuple-set.js';

/** A coefficient times a product of distinct variables, each of which is 0 or 1. The variables ascend. */
export interface Term {
  readonly coefficient: bigint;
  readonly variables: readonly number[];
}

/** What a substitution would do: the amount added to each monomial's coefficient, and the terms gained in all. */
export interface Change {
  readonly amounts: ReadonlyMap<number, bigint>;
  readonly growth: number;
}

/** Whether the product of these variables and those is known to be 0. */
export type VanishingTest = (these: readonly number[], those: readonly number[]) => boolean;

/** The monomial without variables. */
const ONE = 0;

/**
 * A multilinear polynomial with coefficients modulo 2^width. In that form a function from bits to words is unique, so
 * two words are equal exactly when their polynomials are. A monomial is a number: that of the pair of its greatest
 * variable and the monomial of the others.
 */
export class Polynomial {
  /** The number of terms. */
  size = 0;
  /** The number of products of a monomial and a variable that have been formed, as a measure of work. */
  products = 0;
  private readonly monomials: TupleSet = new TupleSet();
  private readonly coefficients: (bigint | undefined)[] = [undefined];
  /** For each variable, the monomials with it that have ever had a coefficient. */
  private readonly lists: Map<number, number[]> = new Map();
  private readonly above: IntList = new IntList();

  constructor(readonly width: number) {
    this.monomials.add(0, 0, 0, 0);
  }

  add({ coefficient, variables }: Term): void {
    this.addTo(this.times(ONE, variables), coefficient);
  }

  /** The coefficient of a variable on its own, between -2^(width-1) and 2^(width-1). */
  linearCoefficient(variable: number): bigint {
    const monomial = this.monomials.find(variable, ONE, 0, 0);
    return monomial < 0 ? 0n : (this.coefficients[monomial] ?? 0n);
  }

  /** Whether the variable is in no product with another. */
  isLinearIn(variable: number): boolean {
    return this.monomialsWith(variable).every((monomial) => this.rest(monomial) === ONE);
  }

  /** The number of terms that have this variable. */
  occurrences(variable: number): number {
    return this.monomialsWith(variable).length;
  }

  terms(): Term[] {
    return this.coefficients.flatMap((coefficient, monomial) =>
      coefficient ? [{ coefficient, variables: this.variablesOf(monomial) }] : [],
    );
  }

  /** The effect of putting `tail` in place of a variable. Nothing changes until it is applied. */
  substitution(variable: number, tail: readonly Term[], vanishes: VanishingTest): Change {
    const amounts = new Map<number, bigint>();
    for (const monomial of this.monomialsWith(variable)) {
      const coefficient = this.coefficients[monomial] ?? 0n;
      const others = this.without(monomial, variable);
      amounts.set(monomial, -coefficient);
      const factors = this.variablesOf(others);
      for (const term of tail) {
        if (vanishes(factors, term.variables)) continue;
        const product = this.times(others, term.variables);
        amounts.set(product, (amounts.get(product) ?? 0n) + coefficient * term.coefficient);
      }
    }
    let growth = 0;
    for (const [monomial, amount] of amounts) {
      const before = this.coefficients[monomial] ?? 0n;
      growth += Number(BigInt.asIntN(this.width, before + amount) !== 0n) - Number(before !== 0n);
    }
    return { amounts, growth };
  }

  /** Makes a change that was worked out since the last one. `touched` hears of each variable of each product in it. */
  apply({ amounts }: Change, touched: (variable: number) => void): void {
    for (const [monomial, amount] of amounts) {
      if (amount === 0n) continue;
      this.addTo(monomial, amount);
      for (let left = monomial; left !== ONE; left = this.rest(left)) touched(this.top(left));
    }
  }

  private top(monomial: number): number {
    return this.monomials.items[4 * monomial];
  }

  private rest(monomial: number): number {
    return this.monomials.items[4 * monomial + 1];
  }

  private variablesOf(monomial: number): number[] {
    const variables: number[] = [];
    for (let left = monomial; left !== ONE; left = this.rest(left)) variables.push(this.top(left));
    return variables.reverse();
  }

  private monomialsWith(variable: number): number[] {
    const all = this.lists.get(variable) ?? [];
    this.products += all.length >> 3;
    return all.filter((monomial) => this.coefficients[monomial] !== 0n);
  }

  private addTo(monomial: number, amount: bigint): void {
    const before = this.coefficients[monomial];
    const after = BigInt.asIntN(this.width, (before ?? 0n) + amount);
    this.coefficients[monomial] = after;
    this.size += Number(after !== 0n) - Number(Boolean(before));
    if (before !== undefined) return;
    for (let left = monomial; left !== ONE; left = this.rest(left)) {
      const list = this.lists.get(this.top(left));
      if (list) list.push(monomial);
      else this.lists.set(this.top(left), [monomial]);
    }
  }

  private times(monomial: number, variables: readonly number[]): number {
    let product = monomial;
    for (const variable of variables) {
      const lower = this.lift(product, variable);
      product = this.lower(this.top(lower) === variable ? lower : this.join(variable, lower));
    }
    return product;
  }

  private without(monomial: number, variable: number): number {
    return this.lower(this.rest(this.lift(monomial, variable)));
  }

  /** The monomial without its variables above this one, which wait in `above`. */
  private lift(monomial: number, variable: number): number {
    let left = monomial;
    for (; this.top(left) > variable; left = this.rest(left)) this.above.push(this.top(left));
    return left;
  }

  /** Puts the waiting variables back. */
  private lower(monomial: number): number {
    let product = monomial;
    while (this.above.length > 0) product = this.join(this.above.pop(), product);
    return product;
  }

  private join(variable: number, rest: number): number {
    this.products++;
    const monomial = this.monomials.add(variable, rest, 0, 0);
    if (monomial === this.coefficients.length) this.coefficients.push(undefined);
    return monomial;
  }
}
