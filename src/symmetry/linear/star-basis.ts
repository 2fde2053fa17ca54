import { cosetOf, Span, unitVectors } from '../../algebra/gf2/span.js';
import { popcount } from '../../base/bits.js';
import { type Factorisation, factorisationOf } from './factorisation.js';
import { type Forms, formsWith } from './pencils.js';
import { CONSTANT, type Planes, type Transvection } from './transvection.js';

/** The swaps of one member of a class, its hub, with each of the others. */
export type Star = readonly Transvection[];

/** The forms that change along each direction of this star, and along no other. Independent directions leave some. */
function possibleHubs(star: Star, swaps: readonly Transvection[], inputs: number): Forms {
  return swaps.reduce<Forms>(
    (forms, swap) => formsWith(forms, swap.direction, Number(star.includes(swap))) as Forms,
    { base: 0, span: unitVectors(inputs) },
  );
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

/** A swap's form is the XOR of the two members that it swaps. Inverting them all keeps them symmetric. */
function membersOf(star: Star, hub: number): number[] {
  const members = [hub, ...star.map(({ form }) => hub ^ form)];
  const inverted = members.filter((form) => form & CONSTANT).length;
  const flip = 2 * inverted > members.length ? CONSTANT : 0;
  return members.map((form) => form ^ flip).sort((a, b) => (a & ~CONSTANT) - (b & ~CONSTANT));
}

/** The factorisation in which these stars are classes of ordinary swaps, and every other position stands alone. */
export function factorisationOfStars(planes: Planes, stars: readonly Star[]): Factorisation {
  const { inputs } = planes[0];
  const swaps = stars.flat();
  const taken = new Span(swaps.map(({ form }) => form & ~CONSTANT));
  const forms: number[] = [];
  const classes: number[][] = [];
  while (forms.length < inputs) {
    const star = stars[classes.length] ?? [];
    const hub = cheapestHub(star, possibleHubs(star, swaps, inputs), taken);
    taken.add(hub);
    classes.push(membersOf(star, hub).map((form) => forms.push(form) - 1));
  }
  return factorisationOf(planes, forms, classes);
}
