import type { ArrayKind } from './syntax.js';

/** The most dimensions of an array, arrays of a comprehension, and lists of a `zip`. */
export const MAX_FAMILY = 64;

const ARRAY_WORD = /^(?:([1-9]\d*)_)?(?:([1-9]\d*)d_)?(?:([im])_)?(?:(array|vector|matrix)|(arrays|vectors|matrices))$/;

/** Reads a word of the families `array`, `matrix`, `3D_I_array`, `2_M_vectors` and so on, given in lower case. */
export function arrayKindOf(key: string): ArrayKind | undefined {
  const [, count, rank, mark, singular, plural] = ARRAY_WORD.exec(key) ?? [];
  const noun = count === undefined ? singular : plural;
  if (noun === undefined || (rank !== undefined && !noun.startsWith('array'))) return undefined;
  return {
    count: Number(count ?? 1),
    rank: noun.startsWith('matri') ? 2 : Number(rank ?? 1),
    semantics: mark === 'i' ? 'I' : mark === 'm' ? 'M' : 'functional',
  };
}

/** The arrays that a name speaks of at its end, as `make_3D_array` and `map~matrix` do. */
export function arrayKindIn(key: string): ArrayKind | undefined {
  return arrayKindOf(key.replace(/^(?:make_|mk_|[a-z_]+~)/, ''));
}
