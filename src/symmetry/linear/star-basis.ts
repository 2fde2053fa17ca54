import { cosetOf, dot, Span, unitVectors } from '../../algebra/gf2/span.js';
import { popcount } from '../../base/bits.js';
import { type Factorisation, factorisationOf } from './factorisation.js';
import { type Forms, formsWith, type Pencil } from './pencils.js';
import { CONSTANT, type Planes, type Transvection } from './transvection.js';

/** The swaps of one member of a class, its hub, with each of the others. */
export type Star = readonly Transvection[];

/** The forms that change along each direction of this star, and along no other. Independent directions leave some. */
function possibleHubs(star: Star, swaps: readonly Transvection[], inputs: number): Forms {
  return swaps.reduce<Forms>((forms, swap) => formsWith(forms, swap.direction, Number(star.includes(swap))) as Forms, {
    base: 0,
    span: unitVectors(inputs),
  });
}

/** The hub outside `taken` that gives the class the fewest XORs. */
function cheapestHub(star: Star, { base, span }: Forms, taken: Span): number {
  let best = 0;
  let least = Number.POSITIVE_INFINITY;
  for (const hub of cosetOf(base, span)) {
    const cost = star.reduce((sum, { form }) => sum + popcount(hub ^ form), popcount(hub));
    if (cost >= least || taken.has(hub)) continue;
    best = hub;
    least = cost;
  }
  return best;
}

/** A position of y costs an XOR for each input, and a little more if it is inverted. */
function costOf(form: number): number {
  return 2 * popcount(form & ~CONSTANT) + (form & CONSTANT ? 1 : 0);
}

/** A symmetry of the function, applied before the map, gives another map that serves. Takes those that cheapen it. */
function cheapen(forms: number[], symmetries: readonly Pencil[]): void {
  for (let improved = true; improved; ) {
    improved = false;
    for (const { direction, span } of symmetries) {
      const moved = forms.flatMap((form, j) => (dot(form, direction) ? j : []));
      for (const change of span) {
        if (moved.reduce((gain, j) => gain + costOf(forms[j]) - costOf(forms[j] ^ change), 0) <= 0) continue;
        for (const j of moved) forms[j] ^= change;
        improved = true;
      }
    }
  }
}

/** The members of a class in order, with as few inverted as may be: inverting them all keeps them symmetric. */
function tidied(members: readonly number[]): number[] {
  const inverted = members.filter((form) => form & CONSTANT).length;
  const flip = 2 * inverted > members.length ? CONSTANT : 0;
  return members.map((form) => form ^ flip).sort((a, b) => (a & ~CONSTANT) - (b & ~CONSTANT));
}

/**
 * A cheap factorisation in which these stars are classes of ordinary swaps, and every other position stands alone.
 * `symmetries` are all those of the function.
 */
export function factorisationOfStars(
  planes: Planes,
  stars: readonly Star[],
  symmetries: readonly Pencil[],
): Factorisation {
  const { inputs } = planes[0];
  const swaps = stars.flat();
  const taken = new Span(swaps.map(({ form }) => form & ~CONSTANT));
  const forms: number[] = [];
  const classes: number[][] = [];
  while (forms.length < inputs) {
    const star = stars[classes.length] ?? [];
    const hub = cheapestHub(star, possibleHubs(star, swaps, inputs), taken);
    taken.add(hub);
    // A swap's form is the XOR of the two members that it swaps.
    const members = [hub, ...star.map(({ form }) => hub ^ form)];
    classes.push(members.map((_, i) => forms.length + i));
    forms.push(...members);
  }
  cheapen(forms, symmetries);
  const tidyForms = classes.flatMap((members) => tidied(members.map((position) => forms[position])));
  return factorisationOf(planes, tidyForms, classes);
}
