import { isUpdatable } from './declarations.js';
import type { Checker, Scheme } from './environment.js';
import type { Constraint } from './overloads.js';
import { GENERIC, type Term, type Variable } from './terms.js';

/** A function keeps at most so many choices open. Each use copies them, so their number could double with each call. */
const MAX_OPEN_CHOICES = 256;

/**
 * Checks a group of bindings one level deeper, and then quantifies the variables that only they mention. Functions take
 * their open choices with them. Any other value exists once, so its choices are made once, and the contents of an
 * updatable structure in it have one type: the manual's weak variables (§3.2).
 */
export function generalised(checker: Checker, areFunctions: boolean, checkGroup: () => readonly Scheme[]): void {
  const { unifier, overloads } = checker;
  const first = overloads.pending.length;
  unifier.level++;
  const schemes = checkGroup();
  overloads.solve(first);
  if (areFunctions && overloads.pending.length - first > MAX_OPEN_CHOICES) overloads.settle(first);
  unifier.level--;

  const types = schemes.map(({ type }) => type);
  const local = (terms: readonly Term[]): Variable[] =>
    unifier.variablesOf(terms).filter(({ level }) => level > unifier.level);
  const open = overloads.pending.splice(first);
  if (!areFunctions) {
    const weak = [...open.map(({ type }) => type), ...unifier.partsOf(types).filter(isUpdatable)];
    for (const variable of local(weak)) variable.level = unifier.level;
  }
  const constraints: Constraint[] = open.filter(({ type }) => local([type]).length > 0);
  for (const variable of local([...types, ...constraints.map(({ type }) => type)])) variable.level = GENERIC;
  for (const scheme of schemes) scheme.constraints = constraints;
  // One copy stays behind, so that a choice is made even if nothing uses these bindings.
  const copies = new Map<Term, Term>();
  for (const constraint of open)
    overloads.pending.push({ ...constraint, type: unifier.instantiate(constraint.type, copies) });
}
