import { CONSTANT, type Transvection, transvected } from './transvection.js';

/** How many functions have a class of so many symmetric inputs, as they stand and behind each kind of map. */
export interface LinearCensusRow {
  /** The least size of the class. */
  readonly symmetricInputs: number;
  readonly plain: number;
  /** With some inputs inverted. */
  readonly inverted: number;
  readonly linear: number;
  readonly affine: number;
}

/** Every function is visited, and there are 2^32 of five inputs. */
export const MAX_LINEAR_CENSUS_INPUTS = 4;

/** For a map of vectors, the image of every function. */
function actionOf(inputs: number, map: Transvection): Uint16Array {
  const images = new Uint16Array(2 ** (2 ** inputs));
  for (let f = 1; f < images.length; f++) {
    const lowest = f & -f;
    images[f] =
      f === lowest
        ? transvected({ inputs, words: Int32Array.of(f) }, map).words[0]
        : images[lowest] | images[f ^ lowest];
  }
  return images;
}

function closureSize(functions: readonly number[], actions: readonly Uint16Array[]): number {
  const reached = new Set(functions);
  for (const f of reached) for (const action of actions) reached.add(action[f]);
  return reached.size;
}

/** A row for each class size from `inputs` down to 2: the functions symmetric in their first inputs, and their images. */
export function linearCensus(inputs: number): LinearCensusRow[] {
  const swaps = Array.from({ length: Math.max(0, inputs - 1) }, (_, i) =>
    actionOf(inputs, { direction: 3 << i, form: 3 << i }),
  );
  if (swaps.length === 0) return [];
  const inversion = actionOf(inputs, { direction: 1, form: CONSTANT });
  const xor = actionOf(inputs, { direction: 1, form: 2 });
  const all = Array.from(xor.keys());
  return swaps.map((_, skipped) => {
    const symmetricInputs = inputs - skipped;
    const within = swaps.slice(0, symmetricInputs - 1);
    const symmetric = all.filter((f) => within.every((swap) => swap[f] === f));
    return {
      symmetricInputs,
      plain: closureSize(symmetric, swaps),
      inverted: closureSize(symmetric, [...swaps, inversion]),
      linear: closureSize(symmetric, [...swaps, xor]),
      affine: closureSize(symmetric, [...swaps, xor, inversion]),
    };
  });
}
