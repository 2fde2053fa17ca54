import { GatefoldError } from '../base/errors.js';
import { type Source, sourceFromText, spanAt } from '../base/source.js';
import { didYouMean } from '../base/suggest.js';
import { compose, cyclesOf, fromCycles, identity, type Permutation } from './permutation.js';

const EXAMPLE = 'write cycles such as (a b)(c d), with a comma between generators';
const TOKEN = /[(),;]|[^\s(),;]+/g;

/** `(a b)(c d)`, or `()` for the identity. Points without names are numbered from 1. */
export function formatCycles(p: Permutation, names?: readonly string[]): string {
  const cycles = cyclesOf(p).map((cycle) => `(${cycle.map((point) => names?.[point] ?? point + 1).join(' ')})`);
  return cycles.join('') || '()';
}

class CycleReader {
  private readonly generators: Permutation[] = [];
  private readonly positions: Map<string, number>;
  /** The generator being read, and the cycle being read within it. */
  private product: Permutation | undefined;
  private cycle: { readonly start: number; readonly points: Set<number> } | undefined;

  constructor(
    private readonly source: Source,
    private readonly degree: number,
    names: readonly string[],
  ) {
    this.positions = new Map(names.map((name, position) => [name, position]));
  }

  read(): Permutation[] {
    for (const { 0: word, index } of this.source.text.matchAll(TOKEN)) {
      if (this.cycle) this.insideCycle(this.cycle.points, word, index);
      else if (word === '(') this.cycle = { start: index, points: new Set() };
      else if (word === ',' || word === ';') this.endGenerator();
      else throw this.error(`expected '(' but found '${word}'`, word, index);
    }
    if (this.cycle) throw this.error('this cycle is never closed', '(', this.cycle.start);
    this.endGenerator();
    if (this.generators.length === 0) throw this.error('no permutation is given', ' ', 0);
    return this.generators;
  }

  private insideCycle(points: Set<number>, word: string, index: number): void {
    if (word === ',') return;
    if (word === '(' || word === ';') throw this.error(`expected ')' before '${word}'`, word, index);
    if (word === ')') {
      this.product = compose(this.product ?? identity(this.degree), fromCycles(this.degree, [[...points]]));
      this.cycle = undefined;
      return;
    }
    const point = this.pointNamed(word, index);
    if (points.has(point)) throw this.error(`'${word}' appears twice in one cycle`, word, index);
    points.add(point);
  }

  private pointNamed(word: string, index: number): number {
    const point = this.positions.get(word) ?? (/^\d+$/.test(word) ? Number(word) - 1 : -1);
    if (point >= 0 && point < this.degree) return point;
    const numbers = `a number from 1 to ${this.degree}`;
    const hint = /^\d+$/.test(word) ? undefined : didYouMean(word, this.positions.keys());
    const allowed = this.positions.size > 0 ? `a name or ${numbers}` : numbers;
    throw this.error(`there is no '${word}' to permute`, word, index, hint ?? `use ${allowed}`);
  }

  private endGenerator(): void {
    if (this.product) this.generators.push(this.product);
    this.product = undefined;
  }

  private error(message: string, word: string, index: number, hint: string = EXAMPLE): GatefoldError {
    return new GatefoldError(message, { span: spanAt(this.source, index, index + word.length), hint });
  }
}

/**
 * Reads generators such as `(a b)(c d), (1,3)`, given the points' names or just how many there are. A point is written
 * as its name, or else as its number from 1. Cycles that overlap are multiplied from left to right.
 */
export function parseCycles(text: string, points: number | readonly string[]): Permutation[] {
  const source = sourceFromText('<cycles>', text);
  const names = typeof points === 'number' ? [] : points;
  return new CycleReader(source, typeof points === 'number' ? points : points.length, names).read();
}
