/** A tree of bound sets, before the function of each block is known: a variable, or a set made of smaller sets. */
export type Shape = number | Shape[];

/** The sets of a tree, each after those inside it. */
export function setsFromInside(root: Shape): Shape[][] {
  const sets = typeof root === 'number' ? [] : [root];
  for (const set of sets) for (const member of set) if (typeof member !== 'number') sets.push(member);
  return sets.reverse();
}
