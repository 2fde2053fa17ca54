import type { Random } from '../../base/random.js';
import { withCommas } from '../../base/text.js';
import { buildBdd } from '../../logic/bdd/from-aig.js';
import { coverFromBdd } from '../../logic/bdd/isop.js';
import { BddOverflow } from '../../logic/bdd/node-store.js';
import type { CircuitOutput } from '../../logic/circuit.js';
import type { Cone, ConeWalker } from '../../logic/cone.js';
import type { Cover } from '../../logic/cover.js';
import type { Effort } from '../effort.js';
import { bestCover } from './espresso.js';
import { coverByPrimes } from './exact.js';
import type { GivenOutput } from './given.js';
import { cubeGoal, diagramGoal, type GoalMaker } from './goals.js';
import type { Problem, Solution } from './problem.js';
import { TermSpace } from './terms.js';

/** What all the steps of one minimisation share. */
export interface Context {
  readonly effort: Effort;
  readonly random: Random;
  readonly maxNodes: number;
}

/** An output minimised on its own. Input i of its cover and goal is the circuit's input `support[i]`. */
export interface SingleCover {
  readonly support: ArrayLike<number>;
  readonly cover: Cover;
  readonly exact: boolean;
  readonly goal: GoalMaker;
}

const MAX_CUBES = 200_000;
/** Splitting a region recurses once for each input. */
const MAX_INPUTS = 2000;
/** An output that came as cubes is worked on as cubes once its diagram needs more nodes than this. */
const NODES_BEFORE_CUBES = 100_000;

/** Minimises one output. Throws `BddOverflow` at a limit; an output that came as cubes has only that on its inputs. */
export function minimizeOutput(
  cones: ConeWalker,
  output: CircuitOutput,
  context: Context,
  given?: GivenOutput,
): SingleCover {
  const cone = cones.extract([output.literal, output.care]);
  if ((given ?? cone).support.length > MAX_INPUTS) {
    throw new BddOverflow('size', `it has more than ${withCommas(MAX_INPUTS)} inputs`);
  }
  if (!given) return fromDiagram(cone, context, MAX_CUBES);
  try {
    const maxNodes = Math.min(context.maxNodes, NODES_BEFORE_CUBES);
    const found = fromDiagram(cone, { ...context, maxNodes }, Math.min(MAX_CUBES, 1000 + 20 * given.on.length));
    if (found.cover.length <= given.on.length) return found;
  } catch (error) {
    if (!(error instanceof BddOverflow)) throw error;
  }
  return solve(cubeGoal(given), given.support, context, (problem) => bestCover(problem, problem.goals[0].on));
}

function fromDiagram(cone: Cone, context: Context, maxCubes: number): SingleCover {
  const { budget } = context.effort;
  if (budget.spent) throw new BddOverflow('time', 'the time ran out');
  const { bdd, roots } = buildBdd(cone.aig, cone.roots, { nodeLimit: context.maxNodes, budget });
  const [value, care] = roots;
  const lower = bdd.retain(bdd.and(value, care));
  const upper = bdd.retain(bdd.or(value, care ^ 1));
  bdd.tidy();
  const first = coverFromBdd(bdd, lower, upper, maxCubes);
  const goal = diagramGoal(lower === upper ? first : coverFromBdd(bdd, lower, lower, maxCubes), bdd, upper);
  return solve(goal, cone.support, context, (problem) => {
    const start = first.map((cube) => problem.space.term(cube));
    return bestCover(problem, start, coverByPrimes(problem, bdd, upper, start));
  });
}

function solve(
  goal: GoalMaker,
  support: ArrayLike<number>,
  { effort, random }: Context,
  method: (problem: Problem) => Solution,
): SingleCover {
  const space = new TermSpace(support.length, 1);
  const positions = Array.from(support, (_, i) => i);
  const { terms, exact } = method({ space, goals: [goal(space, positions, effort)], effort, random });
  return { support, cover: terms.map((term) => space.cube(term)), exact, goal };
}
