import { Budget } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { type Aig, FALSE, type Literal } from '../aig.js';
import { type BuildOptions, buildBdd } from '../bdd/from-aig.js';
import { satisfyingPattern } from '../bdd/inspect.js';
import { BddOverflow } from '../bdd/node-store.js';
import { ConeWalker } from '../cone.js';
import { loadSolver } from '../sat/aig-solver.js';
import { exhaustiveBlocks, sharedEvaluator } from '../tabulate.js';
import { Candidates } from './candidates.js';
import { type Miter, PROVED, type Proof, refutationIn, UNDECIDED } from './proof.js';
import { sweep } from './sweep.js';

export interface ProofOptions {
  readonly budget?: Budget;
  readonly seed?: number;
}

/** What each method may spend before the solver is loaded; each later round allows `GROWTH` times more. */
const FIRST_WORD_OPERATIONS: number = 2 ** 24;
/** Simulating this many words takes about as long as one call to the solver, and sweeping makes one for most nodes. */
const FIRST_WORDS_PER_NODE: number = 2 ** 15;
const FIRST_BDD_NODES = 8000;
const FIRST_BDD_NODES_PER_NODE = 4;
const FIRST_SWEEP_SECONDS = 4;
const FIRST_CONFLICTS = 300;
const GROWTH = 8;
const MAX_BDD_NODES: number = 2 ** 23;
const MAX_EXHAUSTIVE_INPUTS = 36;

/**
 * Proves that all these literals are false on every pattern, or finds a pattern on which one is true.
 * Exhaustive simulation, BDDs and SAT sweeping take turns with growing allowances until one succeeds.
 */
export async function proveFalse(aig: Aig, literals: readonly Literal[], options: ProofOptions = {}): Promise<Proof> {
  const { budget = new Budget(), seed } = options;
  const random = new Random(seed);
  let miter: Miter = { aig, roots: literals };
  // For each input of the current miter, its position among the inputs of `aig`.
  let positions: Int32Array = Int32Array.from(aig.inputs.keys());
  for (let round = 0; ; round++) {
    const open = [...new Set(miter.roots)].filter((root) => root !== FALSE);
    if (open.length === 0) return PROVED;
    const cone = new ConeWalker(miter.aig).extract(open);
    positions = cone.support.map((input) => positions[input]);
    let outcome: Proof | Miter = withoutSolver(cone, round, budget, random);
    if (outcome.status === 'undecided' && !budget.spent) {
      outcome = sweep(cone, {
        newSolver: await loadSolver(),
        budget: budget.atMost(FIRST_SWEEP_SECONDS * GROWTH ** round),
        random,
        conflicts: FIRST_CONFLICTS * GROWTH ** round,
      });
    }
    if ('roots' in outcome) miter = outcome;
    else if (outcome.status !== 'refuted') return outcome;
    else {
      const pattern = new Uint8Array(aig.inputs.length);
      for (const [input, position] of positions.entries()) pattern[position] = outcome.pattern[input];
      return { status: 'refuted', pattern };
    }
  }
}

function withoutSolver(miter: Miter, round: number, budget: Budget, random: Random): Proof {
  const { inputs, size } = miter.aig;
  const allowance = GROWTH ** round;
  const words = Math.max(FIRST_WORDS_PER_NODE * allowance, (FIRST_WORD_OPERATIONS * allowance ** 2) / size);
  if (inputs.length <= MAX_EXHAUSTIVE_INPUTS && 2 ** (inputs.length - 5) <= words) {
    return byExhaustion(miter, budget);
  }
  const refuted = round === 0 ? new Candidates(miter, sharedEvaluator(), random).simulateRandom() : undefined;
  const nodeLimit = Math.min(Math.max(FIRST_BDD_NODES, FIRST_BDD_NODES_PER_NODE * size) * allowance, MAX_BDD_NODES);
  return refuted ?? byBdd(miter, { nodeLimit, budget, sifting: round > 0 });
}

function byExhaustion(miter: Miter, budget: Budget): Proof {
  const simd = sharedEvaluator();
  for (const first of exhaustiveBlocks(miter.aig, simd)) {
    const refuted = refutationIn(simd, miter);
    if (refuted) return refuted;
    if (first > 0 && budget.spent) return UNDECIDED;
  }
  return PROVED;
}

function byBdd(miter: Miter, options: BuildOptions): Proof {
  try {
    const { bdd, roots } = buildBdd(miter.aig, miter.roots, options);
    const pattern = satisfyingPattern(bdd, roots.find((root) => root !== FALSE) ?? FALSE);
    return pattern ? { status: 'refuted', pattern } : PROVED;
  } catch (error) {
    if (error instanceof BddOverflow) return UNDECIDED;
    throw error;
  }
}
