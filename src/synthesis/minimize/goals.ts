import { FALSE, TRUE } from '../../logic/aig.js';
import type { Bdd } from '../../logic/bdd/bdd.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import type { Cover, Cube } from '../../logic/cover.js';
import type { Effort } from '../effort.js';
import type { GivenOutput } from './given.js';
import type { Goal } from './problem.js';
import { GapFinder } from './splitter.js';
import { hasBit, type Term, type TermSpace } from './terms.js';

/** Makes an output's goal in a space where its i-th input is at `positions[i]`. */
export type GoalMaker = (space: TermSpace, positions: ArrayLike<number>, effort: Effort) => Goal;

/** A cube with its i-th input moved to `positions[i]`. */
export function movedCube(cube: Cube, positions: ArrayLike<number>): Cube {
  return cube.map((entry) => 2 * positions[entry >> 1] + (entry & 1));
}

function termsOf(cover: Cover, space: TermSpace, positions: ArrayLike<number>): Term[] {
  return cover.map((cube) => space.term(movedCube(cube, positions)));
}

/** A goal whose cover must stay within `upper`. That is copied out, so the whole diagram need not be kept. */
export function diagramGoal(on: Cover, bdd: Bdd, upper: Edge): GoalMaker {
  const nodes = bdd.reachable([upper]);
  const numbers = new Map<number, number>([[0, 0]]);
  for (const node of nodes) numbers.set(node, numbers.size);
  const variables = new Int32Array(numbers.size);
  const children = new Int32Array(2 * numbers.size);
  for (let i = 1; i < numbers.size; i++) {
    const f = 2 * nodes[i - 1];
    variables[i] = bdd.top(f);
    children[2 * i] = renumbered(bdd.low(f), numbers);
    children[2 * i + 1] = renumbered(bdd.high(f), numbers);
  }
  return walkingGoal(on, variables, children, renumbered(upper, numbers));
}

function renumbered(f: Edge, numbers: ReadonlyMap<number, number>): Edge {
  return 2 * (numbers.get(f >> 1) ?? 0) + (f & 1);
}

/** A term is allowed unless a path that agrees with it ends at false. */
function walkingGoal(on: Cover, variables: Int32Array, children: Int32Array, root: Edge): GoalMaker {
  return (space, positions, effort) => {
    const visited = new Int32Array(children.length);
    const stack = new Int32Array(positions.length + 2);
    let visit = 0;
    const allows = (term: Term): boolean => {
      visit++;
      stack[0] = root;
      let steps = 10;
      let height = 1;
      for (; height > 0 && stack[height - 1] !== FALSE; steps += 3) {
        const f = stack[--height];
        if (f === TRUE || visited[f] === visit) continue;
        visited[f] = visit;
        const literal = 2 * positions[variables[f >> 1]];
        if (!hasBit(term, literal)) stack[height++] = children[f & ~1] ^ (f & 1);
        if (!hasBit(term, literal + 1)) stack[height++] = children[f | 1] ^ (f & 1);
      }
      effort.spend(steps);
      return height === 0;
    };
    return { on: termsOf(on, space, positions), allows };
  };
}

/** A goal for an output that has no small diagram: its cover must stay within `upper`, or else clear of `off`. */
export function cubeGoal({ on, limit }: GivenOutput): GoalMaker {
  return (space, positions, effort) => {
    const terms = termsOf('off' in limit ? limit.off : limit.upper, space, positions);
    const finder = new GapFinder(space, effort, terms);
    const allows = (term: Term): boolean => {
      if ('upper' in limit) return finder.gapIn(term) === undefined;
      effort.spend(terms.length * space.inputWords);
      return !terms.some((off) => space.meet(term, off));
    };
    return { on: termsOf(on, space, positions), allows };
  };
}
