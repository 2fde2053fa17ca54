export type Status = 'proved' | 'refuted' | 'undecided';

/** `pattern` holds a 0 or 1 for each input, on which the root is true. */
export type Verdict =
  { readonly status: 'proved' | 'undecided' } | { readonly status: 'refuted'; readonly pattern: Uint8Array };

/** Refuted if any root is, with the pattern of the first such root; proved if all are; otherwise undecided. */
export type Proof = Verdict & { readonly roots: readonly Verdict[] };
