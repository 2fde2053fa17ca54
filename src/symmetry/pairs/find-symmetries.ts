import { Budget, type SearchOptions } from '../../base/budget.js';
import { Random } from '../../base/random.js';
import { type Circuit, withoutDontCares } from '../../logic/circuit.js';
import { createMemory } from '../../wasm/module.js';
import { type Batch, batchesOf } from './batches.js';
import { describeOutput, type Request } from './describe.js';
import { FlipSimulator } from './flip-simulator.js';
import { betterOf, type OutputSymmetries, type Symmetries, summarise } from './result.js';
import { Search } from './search.js';
import { escalate, tryCheapMeans } from './strategy.js';
import { ALL_TYPES, exchangeRoles, maskOf, N, type PairType, typesIn } from './types.js';

export interface SymmetryOptions extends SearchOptions {
  /** The types to decide. Default: all twelve. */
  readonly types?: readonly PairType[];
  /** List every pair, besides counting them. Default false. */
  readonly pairs?: boolean;
  /** Take the circuit's own value on unspecified rows. Default false. */
  readonly ignoreDontCares?: boolean;
}

const PASSES = 3;

/** One run over a circuit, which holds the best answer so far for each output. */
class Analysis {
  readonly results: OutputSymmetries[] = [];
  private decided = 0;
  private readonly random: Random;
  private readonly memory: WebAssembly.Memory = createMemory(0);

  constructor(
    private readonly circuit: Circuit,
    private readonly request: Request,
    private readonly options: SearchOptions,
  ) {
    this.random = new Random(options.seed);
  }

  /** Cheap means may use all the budget, the others this share of what is then left. */
  async analyse(batch: Batch, budget: Budget, share: number): Promise<void> {
    const { circuit, request, random } = this;
    const claims = request.types | exchangeRoles(request.types) | N;
    const simulator = new FlipSimulator(batch.aig, batch.cones, claims, this.memory);
    const onProgress = (settled: number): void =>
      this.options.onProgress?.(this.decided + settled, circuit.outputs.length);
    const search = new Search(batch.aig, simulator, { budget, random, onProgress });
    await tryCheapMeans(search);
    await escalate(search, budget.atMost(share * budget.secondsLeft));
    for (const [i, subject] of simulator.subjects.entries()) {
      const position = batch.positions[i];
      const names = Array.from(subject.inputs, (node) => batch.inputs[node - 1]);
      subject.ledger.restoreFollowers();
      const judge = subject.ledger.complete
        ? undefined
        : new (await import('./class-judge.js')).ClassJudge(() => search.coneOf(subject), budget);
      const result = describeOutput(circuit.outputs[position].name, names, subject.ledger, request, judge);
      if (result.undecided === 0) this.decided++;
      this.results[position] = betterOf(this.results[position], result);
    }
  }
}

/**
 * Decides, for each output and each pair of inputs in its support, which of the twelve types of symmetry hold.
 * Every type that it reports is proved; what time does not allow is counted as undecided.
 */
export async function findSymmetries(circuit: Circuit, options: SymmetryOptions = {}): Promise<Symmetries> {
  const request = { types: options.types ? maskOf(options.types) : ALL_TYPES, pairs: options.pairs ?? false };
  const subject = options.ignoreDontCares ? withoutDontCares(circuit) : circuit;
  const budget = Budget.ofSeconds(options.timeout);
  const analysis = new Analysis(subject, request, options);
  // No hard batch may use up the time of those after it. What they leave goes to further passes over the hard outputs.
  let pending = Array.from(subject.outputs.keys());
  for (let pass = 0; pass < PASSES && pending.length > 0; pass++) {
    let left = pending.length;
    for (const batch of batchesOf(subject, pending)) {
      if (pass > 0 && budget.spent) break;
      const { length } = batch.positions;
      // The root gives each batch more than its even share, since most batches need none of theirs.
      await analysis.analyse(batch, budget, Math.sqrt(length / left));
      left -= length;
    }
    pending = budget.spent ? [] : pending.filter((position) => analysis.results[position].undecided > 0);
  }
  return summarise(analysis.results, typesIn(request.types));
}
