import type { Statement } from '../syntax.js';
import { freeNames, namesBoundBy } from './free-names.js';

/** For each statement, the others that define the names it uses. An `instance` counts as defining its overloaded name. */
function dependences(statements: readonly Statement[], isConstructor: (key: string) => boolean): number[][] {
  const definers = new Map<string, number[]>();
  for (const [i, statement] of statements.entries()) {
    for (const { key } of statement.kind === 'instance' ? [statement.name] : namesBoundBy(statement)) {
      if (statement.kind !== 'bind' || !isConstructor(key)) definers.set(key, [...(definers.get(key) ?? []), i]);
    }
  }
  return statements.map((statement) => [...freeNames(statement)].flatMap((key) => definers.get(key) ?? []));
}

/**
 * The statements of a block in groups that use each other's names, each group after those that it uses, and in the
 * order of the text otherwise. This is Gabow's path-based search for strong components, without recursion.
 */
export function bindingGroups(
  statements: readonly Statement[],
  isConstructor: (key: string) => boolean,
): Statement[][] {
  const needs = dependences(statements, isConstructor).map((list) => list.toReversed());
  const groups: Statement[][] = [];
  /** A statement's place in `open`; -1 before the search meets it, and infinite once its group is closed. */
  const place = statements.map(() => -1);
  const [open, boundaries, path]: number[][] = [[], [], []];
  const meet = (i: number): void => {
    if (place[i] >= 0) {
      while (place[i] < (boundaries.at(-1) ?? 0)) boundaries.pop();
      return;
    }
    place[i] = open.push(i) - 1;
    boundaries.push(place[i]);
    path.push(i);
  };
  for (const root of statements.keys()) {
    for (meet(root); path.length > 0; ) {
      const current = path[path.length - 1];
      const next = needs[current].pop();
      if (next !== undefined) meet(next);
      else if (path.pop() !== undefined && boundaries.at(-1) === place[current]) {
        const members = open.splice(boundaries.pop() ?? 0).sort((a, b) => a - b);
        for (const member of members) place[member] = Number.POSITIVE_INFINITY;
        groups.push(members.map((member) => statements[member]));
      }
    }
  }
  return groups;
}
