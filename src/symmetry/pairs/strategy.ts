import type { Budget } from '../../base/budget.js';
import type { DiagramOptions } from './diagrams.js';
import type { Search } from './search.js';
import type { Subject } from './subject.js';

/** With the room that questions may take, about 800 MB. */
const MAX_BDD_NODES = 8_000_000;
const FIRST_BDD_NODES = 200_000;
/** What a small diagram takes for each gate, to build and to read. */
const BDD_SECONDS_PER_GATE = 3e-6;
/** Each dominant input doubles an output's boundaries, and with them its cases. */
const MAX_DOMINANT = 16;
const MAX_CASES = 2_000_000;
const SMALL_CIRCUIT = 20_000;
/** With this many pairs open, a few rounds of simulation cost as much as small diagrams would. */
const VERY_CROWDED = 2_000_000;
const FIRST_SLICE_SECONDS = 0.15;
/** A means's claim on the time: until it has settled anything, once it has, and while it keeps doing so. */
const WEIGHT = { untried: 1, proven: 6, paying: 24 };
/** The share of the outstanding work that counts as an achievement. */
const ACHIEVEMENT = 0.01;

/** Roughly the nanoseconds that SAT and simulation would take over the open pairs, if every question were easy. */
function solverCost(group: readonly Subject[]): number {
  const questions = ({ ledger, inputs }: Subject): number => Math.min(ledger.openPairs + 1, 2 * inputs.length);
  return group.reduce((sum, subject) => sum + questions(subject) * (20 * subject.gates.length + 2000), 0);
}

/** Each output as a group of its own, smallest first. */
function singly(subjects: readonly Subject[]): Subject[][] {
  return subjects.toSorted((a, b) => a.gates.length - b.gates.length).map((subject) => [subject]);
}

function bddSeconds(search: Search): number {
  return search.open.reduce((sum, { gates }) => sum + BDD_SECONDS_PER_GATE * gates.length, 0.4);
}

function useSmallBdds(search: Search, budget: Budget): Promise<void> {
  const crowded = search.open.filter(({ ledger }) => ledger.complete && ledger.openPairs > 4 * ledger.inputs);
  return search.useBdds(singly(crowded), {
    budget,
    options: ([{ gates }]) => ({ nodeLimit: 16 * gates.length + 4000, sifting: false, budget }),
    exhaustive: false,
  });
}

/** The means that cost little whatever the circuit. They settle nearly every output. */
export async function tryCheapMeans(search: Search): Promise<void> {
  const { budget } = search.context;
  search.survey();
  if (search.outstanding > VERY_CROWDED) await useSmallBdds(search, budget.atMost(bddSeconds(search) * 3));
  search.useStructure();
  search.explore();
  search.useTables(solverCost);
  for (const { ledger } of search.open) ledger.mergeProved();
  // Long chains need a counterexample for every link but have small diagrams. Which kind this is cannot be told
  // ahead, so SAT goes first, for about as long as the diagrams would take.
  const seconds = bddSeconds(search);
  const quick = { patience: 2, hasty: true };
  const first = budget.atMost(seconds);
  search.useCircuitSolver(200, { ...quick, budget: first });
  if (!first.spent) return;
  await useSmallBdds(search, budget.atMost(3 * seconds));
  search.useCircuitSolver(200, { ...quick, budget: budget.atMost(10 * seconds) });
}

/** Works for about as long as a slice of time lasts. `scale` grows with the slices. */
type Means = (search: Search, slice: Budget, scale: number) => void | Promise<void>;

/** A poor fixed order soon outgrows its nodes, so on a small circuit a good one can be given many slices. */
function sharedBdd(method: 'depth first' | 'placed'): Means {
  return (search, slice, scale) => {
    const gates = Math.max(...search.open.map((subject) => subject.gates.length));
    const slices = method === 'placed' ? Math.min(64, 1 + (SMALL_CIRCUIT / gates) ** 2) : 1;
    const budget = search.context.budget.atMost(slices * slice.secondsLeft);
    const options = { nodeLimit: Math.min(scale * FIRST_BDD_NODES, MAX_BDD_NODES), sifting: false, method, budget };
    return search.useBdds([search.open], { budget, options: () => options, exhaustive: true });
  };
}

const siftedBdds: Means = (search, budget) =>
  search.useBdds(singly(search.open), {
    budget,
    options: () => ({ nodeLimit: MAX_BDD_NODES, budget }),
    exhaustive: true,
  });

const bddsByCases: Means = (search, budget) => {
  const groups = search
    .withFewBoundaries(MAX_DOMINANT, budget.atMost(budget.secondsLeft / 2))
    .map((subject) => [subject]);
  const options: DiagramOptions = { nodeLimit: MAX_CASES, method: 'cases', budget };
  return search.useBdds(groups, { budget, options: () => options, exhaustive: true });
};

const MEANS: readonly Means[] = [
  (search, slice) => search.roam(slice),
  (search, slice) => search.useTables(() => 5e9 * slice.secondsLeft),
  (search, budget, scale) => search.useCircuitSolver(300 * Math.sqrt(scale), { budget, patience: 2 * scale }),
  (search, budget, scale) => search.useCadical(2000 * scale, { budget, patience: 2 }),
  bddsByCases,
  siftedBdds,
  sharedBdd('placed'),
  sharedBdd('depth first'),
];

/**
 * Shares the time among the means until all is settled or `budget` is spent, favouring those that have settled
 * something. A means's slice doubles whenever it achieves nothing, since some need a long one to achieve anything.
 * No circuit then costs more than a fixed multiple of what its best means takes.
 */
export async function escalate(search: Search, budget: Budget): Promise<void> {
  const accounts = MEANS.map((means) => ({ means, scale: 1, weight: WEIGHT.untried, charged: 0 }));
  while (search.open.length > 0 && !budget.spent) {
    const account = accounts.reduce((least, other) => (other.charged < least.charged ? other : least));
    const slice = account.scale * FIRST_SLICE_SECONDS;
    const before = search.outstanding;
    const started = Date.now();
    await account.means(search, budget.atMost(slice), account.scale);
    if (search.outstanding < (1 - ACHIEVEMENT) * before) account.weight = WEIGHT.paying;
    else {
      account.weight = Math.min(account.weight, WEIGHT.proven);
      account.scale *= 2;
    }
    // A means that gives up early is charged its slice all the same, or its scale would run away.
    account.charged += Math.max(slice, (Date.now() - started) / 1000) / account.weight;
  }
}
