// Sets of transvections, which can be far too many to list. Those of one direction have an affine space of forms.
import { dot, keepOrthogonal, orthogonalTo } from '../../algebra/gf2/span.js';
import { lowestBit, popcount } from '../../base/bits.js';
import type { Budget } from '../../base/budget.js';
import { CONSTANT, formWord, type Planes, type Transvection, translatedWord } from './transvection.js';

/** The sums of `base` and any of `span`. */
export interface Forms {
  readonly base: number;
  readonly span: readonly number[];
}

/** The transvections of one direction. */
export interface Pencil extends Forms {
  readonly direction: number;
}

/** The forms whose product with `vector` is `product`, if there are any. */
export function formsWith({ base, span }: Forms, vector: number, product: number): Forms | undefined {
  const narrowed = [...span];
  const pivot = keepOrthogonal(narrowed, vector);
  if (dot(base, vector) === product) return { base, span: narrowed };
  return pivot === 0 ? undefined : { base: base ^ pivot, span: narrowed };
}

/**
 * The transvections that commute with `swap` (`product` 0), or that generate S3 with it as two swaps that share an
 * input do (`product` 1): each one's form has that product with the other's direction.
 */
export function pencilsWith(pencils: readonly Pencil[], swap: Transvection, product: number): Pencil[] {
  const kept: Pencil[] = [];
  for (const pencil of pencils) {
    const { direction } = pencil;
    const forms = dot(swap.form, direction) === product ? formsWith(pencil, swap.direction, product) : undefined;
    if (forms && (forms.base !== 0 || forms.span.length > 0))
      kept.push({ direction, base: forms.base, span: forms.span });
  }
  return kept;
}

/** Odd, so that its multiples visit every word; distant words soon rule out the forms that will not last. */
const STRIDE = 0x9e3779b1;
const WORK_PER_STEP = 0.01;

/** A basis of the forms that make a symmetry with this direction: those that are 0 wherever f(v) ≠ f(v ⊕ direction). */
export function formsAlong(planes: Planes, direction: number, affine: boolean, budget?: Budget): number[] {
  const forms = orthogonalTo([direction], planes[0].inputs);
  if (affine) forms.push(CONSTANT);
  let steps = 4 * forms.length;
  for (const { words } of planes) {
    for (let step = 0; step < words.length && forms.length > 0; step++) {
      const index = Math.imul(step, STRIDE) & (words.length - 1);
      const changed = words[index] ^ translatedWord(words, direction, index);
      steps += changed === 0 ? 1 : 1 + forms.length;
      for (let i = 0; changed !== 0 && i < forms.length; ) {
        const offending = changed & formWord(forms[i], index);
        if (offending === 0) i++;
        else keepOrthogonal(forms, CONSTANT | (index << 5) | lowestBit(offending));
      }
    }
  }
  budget?.charge(steps * WORK_PER_STEP);
  return forms;
}

/** Every transvection that leaves a function unchanged, the simplest directions first; nothing if time runs out. */
export function symmetryPencils(planes: Planes, affine: boolean, budget: Budget): Pencil[] | undefined {
  const pencils: Pencil[] = [];
  for (let direction = 1; direction < 1 << planes[0].inputs; direction++) {
    if (direction % 64 === 1 && budget.spent) return undefined;
    const span = formsAlong(planes, direction, affine, budget);
    if (span.length > 0) pencils.push({ direction, base: 0, span });
  }
  return pencils.sort((a, b) => popcount(a.direction) - popcount(b.direction));
}
