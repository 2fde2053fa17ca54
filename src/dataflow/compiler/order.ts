import { definedBy, freeValues, mentionedBy, operandsOf, type Routine, type Step } from './ir.js';

/** The roots and all that they need, each after its needs except around a cycle. It uses no recursion. */
function postOrder<T>(roots: readonly T[], needs: (item: T) => readonly T[]): T[] {
  const order: T[] = [];
  const seen = new Set<T>();
  const path: { readonly item?: T; readonly rest: T[] }[] = [{ rest: roots.toReversed() }];
  while (path.length > 0) {
    const { item, rest } = path[path.length - 1];
    const next = rest.pop();
    if (next === undefined) {
      path.pop();
      if (item !== undefined) order.push(item);
    } else if (!seen.has(next)) {
      seen.add(next);
      path.push({ item: next, rest: needs(next).toReversed() });
    }
  }
  return order;
}

export function inDependenceOrder(steps: readonly Step[]): Step[] {
  const definers = new Map(steps.flatMap((step) => definedBy(step).map((value) => [value, step])));
  return postOrder(steps, (step) => {
    const inner = step.bodies.length > 0 ? freeValues(step.bodies, step.params) : [];
    return [...operandsOf(step), ...inner].flatMap((value) => definers.get(value) ?? []);
  });
}

/** Every routine that the roots can reach, callees first. */
export function reachableRoutines(roots: readonly Routine[]): Routine[] {
  return postOrder(roots, mentionedBy);
}
