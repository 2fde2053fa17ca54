import type { Budget } from '../../base/budget.js';
import type { DiagramOptions } from './diagrams.js';
import type { Search } from './search.js';
import type { Subject } from './subject.js';

/** With the room that questions may take, about 800 MB. */
const MAX_BDD_NODES = 8_000_000;
/** What a small diagram takes for each gate, to build and to read. */
const BDD_SECONDS_PER_GATE = 3e-6;
const FIRST_SLICE_SECONDS = 0.1;

/** Roughly the nanoseconds that SAT would take over the open pairs, if every question were easy. */
function solverCost(group: readonly Subject[]): number {
  const questions = ({ ledger, inputs }: Subject): number => Math.min(ledger.openPairs + 1, 2 * inputs.length);
  return group.reduce((sum, subject) => sum + questions(subject) * (20 * subject.gates.length + 2000), 0);
}

/** Each output as a group of its own, smallest first. */
function singly(subjects: readonly Subject[]): Subject[][] {
  return subjects.toSorted((a, b) => a.gates.length - b.gates.length).map((subject) => [subject]);
}

function useBdds(
  search: Search,
  groups: (readonly Subject[])[],
  options: DiagramOptions & { budget: Budget },
): Promise<void> {
  return search.useBdds(groups, {
    budget: options.budget,
    options: () => ({ ...options, nodeLimit: MAX_BDD_NODES }),
    exhaustive: true,
  });
}

/** The means that cost little whatever the circuit. They settle nearly every output. */
export async function tryCheapMeans(search: Search): Promise<void> {
  const { budget } = search.context;
  search.survey();
  search.useStructure();
  search.explore(0.25);
  search.useTables(solverCost);
  for (const { ledger } of search.open) ledger.mergeProved();
  // Long chains need a counterexample for every link but have small diagrams. Which kind this is cannot be told
  // ahead, so SAT goes first, for about as long as the diagrams would take.
  const seconds = search.open.reduce((sum, { gates }) => sum + BDD_SECONDS_PER_GATE * gates.length, 0.25);
  const quick = { patience: 2, sharedPatience: 3, bundled: true };
  const first = budget.atMost(seconds);
  search.useCircuitSolver(200, { ...quick, budget: first });
  if (!first.spent || search.open.length === 0) return;
  const second = budget.atMost(3 * seconds);
  const crowded = search.open.filter(({ ledger }) => ledger.openPairs > 4 * ledger.inputs);
  await search.useBdds(singly(crowded), {
    budget: second,
    options: ([{ gates }]) => ({ nodeLimit: 16 * gates.length + 4000, sifting: false, budget: second }),
    exhaustive: false,
  });
  search.useCircuitSolver(200, { ...quick, budget: budget.atMost(8 * seconds) });
}

/** Works for about as long as a budget lasts. `scale` doubles from round to round, as the budgets do. */
type Means = (search: Search, budget: Budget, scale: number) => void | Promise<void>;

const MEANS: readonly Means[] = [
  (search, budget) => search.roam(budget),
  (search, budget) => search.useTables(() => 3e9 * budget.secondsLeft),
  (search, budget, scale) =>
    search.useCircuitSolver(300 * Math.sqrt(scale), {
      budget,
      patience: 2 * scale,
      bundled: Math.log2(scale) % 2 === 1,
    }),
  (search, budget, scale) => search.useCadical(2000 * scale, { budget, patience: 2, bundled: true }),
  (search, budget) => useBdds(search, [search.open], { budget, sifting: false }),
  (search, budget) => useBdds(search, [search.open], { budget, sifting: false, placed: true }),
  (search, budget) => useBdds(search, [search.open], { budget, sifting: true }),
  (search, budget) => useBdds(search, singly(search.open), { budget, sifting: true }),
];

/**
 * Gives each means a slice of time, and the one that settled most for its time a longer one, in rounds that double
 * until all is settled or time is up. No circuit then costs more than a fixed multiple of what its best means takes.
 */
export async function escalate(search: Search): Promise<void> {
  const run = async (means: Means, scale: number, slices: number): Promise<number> => {
    if (search.open.length === 0) return 0;
    const before = search.outstanding;
    await means(search, search.context.budget.atMost(slices * scale * FIRST_SLICE_SECONDS), scale);
    return 1 - search.outstanding / before;
  };
  for (let scale = 1; search.open.length > 0; scale *= 2) {
    const gains: number[] = [];
    for (const means of MEANS) gains.push(await run(means, scale, 1));
    const best = MEANS[gains.indexOf(Math.max(...gains))];
    while ((await run(best, scale, 2)) > 0.2);
  }
}
