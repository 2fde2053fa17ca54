import { type Aig, FALSE, type Literal, TRUE } from '../logic/aig.js';

const DASH = 45;
const ZERO = 48;
/** Deeper than this, cubes are left as they are, which bounds the recursion. */
const MAX_DEPTH = 200;

/**
 * Builds a sum of products, factored by its most frequent literal first: F = x·(F/x) + rest. That shares most of what
 * the cubes have in common, for a few passes over them. Wide ANDs and ORs are balanced.
 */
class Factoring {
  constructor(
    private readonly aig: Aig,
    private readonly inputs: readonly Literal[],
  ) {}

  /** The cubes restricted to `columns`; they agree on every other column. */
  sum(cubes: readonly string[], columns: readonly number[], depth: number): Literal {
    if (cubes.length === 1) return this.product(cubes[0], columns);
    if (depth === 0 && cubes.length === 2 && columns.length <= 3) {
      return this.aig.or(this.product(cubes[0], columns), this.product(cubes[1], columns));
    }
    const counts: number[] = [];
    for (let i = 0; i < columns.length; i++) counts.push(0, 0);
    tally(cubes, columns, counts, 1);
    const common: number[] = [];
    const varying: number[] = [];
    const varyingCounts: number[] = [];
    for (let i = 0; i < columns.length; i++) {
      if (counts[2 * i] === cubes.length || counts[2 * i + 1] === cubes.length) common.push(columns[i]);
      else if (counts[2 * i] + counts[2 * i + 1] > 0) {
        varying.push(columns[i]);
        varyingCounts.push(counts[2 * i], counts[2 * i + 1]);
      }
    }
    return this.aig.and(this.product(cubes[0], common), this.split(cubes, varying, varyingCounts, depth));
  }

  private split(cubes: readonly string[], columns: readonly number[], counts: number[], depth: number): Literal {
    const terms: Literal[] = [];
    let rest = cubes;
    while (rest.length > 1 && columns.length > 0 && depth < MAX_DEPTH) {
      let best = 0;
      for (let i = 1; i < counts.length; i++) if (counts[i] > counts[best]) best = i;
      if (counts[best] < 2) break;
      const column = columns[best >> 1];
      const code = ZERO + (best & 1);
      const taken: string[] = [];
      const left: string[] = [];
      for (let i = 0; i < rest.length; i++) (rest[i].charCodeAt(column) === code ? taken : left).push(rest[i]);
      if (left.length > 1) tally(taken, columns, counts, -1);
      terms.push(this.sum(taken, columns, depth + 1));
      rest = left;
    }
    for (let i = 0; i < rest.length; i++) terms.push(this.product(rest[i], columns));
    return terms.length === 2 ? this.aig.or(terms[0], terms[1]) : this.aig.orAll(terms);
  }

  private product(cube: string, columns: readonly number[]): Literal {
    const literals: Literal[] = [];
    for (let i = 0; i < columns.length; i++) {
      const code = cube.charCodeAt(columns[i]);
      if (code !== DASH) literals.push(this.inputs[columns[i]] ^ (code === ZERO ? 1 : 0));
    }
    if (literals.length > 2) return this.aig.andAll(literals);
    return literals.length === 0 ? TRUE : this.aig.and(literals[0], literals[literals.length - 1]);
  }
}

/** Adds `step` to `counts[2i + v]` for each cube that has the value v in `columns[i]`. */
function tally(cubes: readonly string[], columns: readonly number[], counts: number[], step: number): void {
  for (let row = 0; row < cubes.length; row++) {
    const cube = cubes[row];
    for (let i = 0; i < columns.length; i++) {
      const code = cube.charCodeAt(columns[i]);
      if (code !== DASH) counts[2 * i + code - ZERO] += step;
    }
  }
}

/** The OR of some cubes, each a string of `0`, `1` and `-` with one character for each input. */
export function sumOfProducts(aig: Aig, cubes: readonly string[], inputs: readonly Literal[]): Literal {
  if (cubes.length === 0) return FALSE;
  const columns: number[] = [];
  for (let column = 0; column < inputs.length; column++) columns.push(column);
  return new Factoring(aig, inputs).sum(cubes, columns, 0);
}
