import { Aig, TRUE } from '../../logic/aig.js';
import { buildBdd } from '../../logic/bdd/from-aig.js';
import type { Circuit } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { bestCover } from './espresso.js';
import { coverByPrimes } from './exact.js';
import type { SharedCube } from './given.js';
import { MAX_PRIME_VARIABLES } from './primes.js';
import type { Problem, Solution } from './problem.js';
import { makeSparse } from './reduce.js';
import type { Context, SingleCover } from './single.js';
import { enclose, type Term, TermSpace } from './terms.js';

export interface SharedCover {
  readonly cubes: readonly SharedCube[];
  readonly exact: boolean;
}

/** The diagram of all outputs together is given up at this size. */
const MAX_JOINT_NODES = 200_000;
const SPARSE_STEPS = 300_000_000;

/** One cover for all the outputs of a circuit, given each one's own, with no more cubes than any of the `starts`. */
export function shareCubes(
  circuit: Circuit,
  singles: readonly SingleCover[],
  starts: readonly (readonly SharedCube[])[],
  context: Context,
): SharedCover {
  const { effort, random } = context;
  const space = new TermSpace(circuit.inputs.length, singles.length);
  const goals = singles.map(({ goal, support }) => goal(space, support, effort));
  const problem = { space, goals, effort, random, siblings: 1 };
  const start = starts.map((cubes) => mergeEqualProducts(space, cubes)).reduce((a, b) => space.better(a, b));
  const byPrimes = effort.attempt(Number.POSITIVE_INFINITY, () => jointPrimeCover(circuit, problem, context));
  const best = bestCover(problem, start, byPrimes);
  const terms = effort.attempt(SPARSE_STEPS, () => makeSparse(problem, best.terms)) ?? best.terms;
  const leastOfAll = best.exact && !singles.some(({ overstated }) => overstated);
  return {
    cubes: terms.map((term) => ({ cube: space.cube(term), outputs: space.outputsOf(term) })),
    exact: leastOfAll || singles.some(({ cover, exact }) => exact && cover.length === terms.length),
  };
}

function mergeEqualProducts(space: TermSpace, cubes: readonly SharedCube[]): readonly Term[] {
  const byProduct = new Map<string, Term>();
  for (const { cube, outputs } of cubes) {
    const term = space.term(cube, outputs);
    const key = cube.join();
    byProduct.set(key, enclose(byProduct.get(key) ?? term, term, term));
  }
  return [...byProduct.values()];
}

/** The primes of several outputs are those of one function: that each output is shut out, or may be 1. */
function jointPrimeCover(circuit: Circuit, problem: Problem, { effort, maxNodes }: Context): Solution | undefined {
  const { inputs, outputs } = problem.space;
  if (inputs + outputs > MAX_PRIME_VARIABLES) return undefined;
  const aig = new Aig();
  for (let i = 0; i < inputs + outputs; i++) aig.addInput();
  const roots = circuit.outputs.flatMap(({ literal, care }) => [literal, care]);
  const copies = new ConeWalker(circuit.aig).copy(roots, aig, (position) => aig.inputs[position]);
  const uppers = circuit.outputs.map((_, k) => aig.or(copies[2 * k], copies[2 * k + 1] ^ 1));
  const nodeLimit = Math.min(maxNodes, MAX_JOINT_NODES * effort.scale);
  const { bdd, roots: edges } = buildBdd(aig, uppers, { nodeLimit, budget: effort.budget, sifting: false });
  let allowed = TRUE;
  for (let output = outputs - 1; output >= 0; output--) {
    allowed = bdd.and(allowed, bdd.or(edges[output], bdd.variable(inputs + output)));
  }
  return coverByPrimes(problem, bdd, allowed);
}
