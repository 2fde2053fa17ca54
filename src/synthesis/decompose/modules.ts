// A module of a symmetric matrix is a set of rows that agree in every column outside the set. The modules nest into
// a tree, found here in quadratic time by pivoting on one row at a time.
import type { Interactions } from './interactions.js';
import type { Shape } from './shape.js';

type Entry = (row: number, column: number) => number;

/** A set of the tree. If all entries between its parts are equal, any union of them is a module: an AND or an XOR. */
interface Parent {
  readonly parts: Shape[];
  readonly uniformEntry?: number;
}

export function moduleTree({ variables, ratios }: Interactions): Shape {
  const entry: Entry = (row, column) => ratios[row * variables.length + column];
  const top: Parent = { parts: [] };
  const pending = [{ rows: [...variables.keys()], parent: top }];
  for (let task = pending.pop(); task; task = pending.pop()) {
    const pivot = task.rows[task.rows.length - 1];
    let { parent } = task;
    for (const ring of ringsAround(pivot, modulesWithout(pivot, task.rows.slice(0, -1), entry), entry)) {
      const uniformEntry = ring.length === 1 ? entry(pivot, ring[0][0]) : undefined;
      if (uniformEntry === undefined || uniformEntry !== parent.uniformEntry) {
        const inner: Parent = { parts: [], uniformEntry };
        parent.parts.push(inner.parts);
        parent = inner;
      }
      for (const rows of ring) pending.push({ rows, parent });
    }
    parent.parts.push(variables[pivot]);
  }
  return top.parts[0];
}

/** Splits `others` into the largest modules that leave out the pivot. */
function modulesWithout(pivot: number, others: number[], entry: Entry): number[][] {
  const modules: number[][] = [];
  const pending = others.length > 0 ? [{ rows: others, untried: [pivot] }] : [];
  for (let task = pending.pop(); task; task = pending.pop()) {
    const { rows, untried } = task;
    const at = untried.findIndex((column) => rows.some((row) => entry(column, row) !== entry(column, rows[0])));
    if (at < 0) {
      modules.push(rows);
      continue;
    }
    const groups = new Map<number, number[]>();
    for (const row of rows) {
      const key = entry(untried[at], row);
      if (groups.has(key)) groups.get(key)?.push(row);
      else groups.set(key, [row]);
    }
    for (const [key, group] of groups) {
      const outside = group.length > 1 ? rows.filter((row) => entry(untried[at], row) !== key) : [];
      pending.push({ rows: group, untried: group.length > 1 ? outside.concat(untried.slice(at + 1)) : [] });
    }
  }
  return modules;
}

/**
 * The modules that hold the pivot form a chain; each ring, outermost first, is what one adds to the next.
 * Whatever holds the pivot and a must hold each b that tells them apart, so the rings are the strongly connected
 * components of that relation.
 */
function ringsAround(pivot: number, modules: number[][], entry: Entry): number[][][] {
  const forces = (a: number, b: number): boolean => entry(modules[b][0], modules[a][0]) !== entry(modules[b][0], pivot);
  const finishing = depthFirstTrees([...modules.keys()], forces).flat();
  return depthFirstTrees(finishing.reverse(), (a, b) => forces(b, a)).map((ring) => ring.map((i) => modules[i]));
}

/** The nodes of each tree of a depth-first search, in the order in which they are finished. */
function depthFirstTrees(starts: readonly number[], joined: (from: number, to: number) => boolean): number[][] {
  const seen = starts.map(() => false);
  const trees: number[][] = [];
  for (const start of starts) {
    if (seen[start]) continue;
    seen[start] = true;
    const finished: number[] = [];
    for (const path = [{ node: start, next: 0 }]; path.length > 0; ) {
      const step = path[path.length - 1];
      while (step.next < seen.length && (seen[step.next] || !joined(step.node, step.next))) step.next++;
      if (step.next < seen.length) {
        seen[step.next] = true;
        path.push({ node: step.next, next: 0 });
      } else {
        finished.push(step.node);
        path.pop();
      }
    }
    trees.push(finished);
  }
  return trees;
}
