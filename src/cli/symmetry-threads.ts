import type { Progress } from '../base/budget.js';
import type { Circuit } from '../logic/circuit.js';
import { type PackedCircuit, packCircuit } from '../logic/packed-circuit.js';
import { findSymmetries, type SymmetryOptions } from '../symmetry/pairs/find-symmetries.js';
import { betterOf, type OutputSymmetries, type Symmetries, summarise } from '../symmetry/pairs/result.js';
import type { PairType } from '../symmetry/pairs/types.js';

/** Most circuits are done by now, and starting threads would only have slowed them. */
const SOLO_SECONDS = 3;
/** With this many gates times outputs, a circuit is sure to outlast that. */
const SURELY_LONG = 5e7;
/** Each thread gets about this many runs of neighbouring outputs: neighbours share logic, but also their cost. */
const RUNS_PER_THREAD = 16;

type Options = Omit<SymmetryOptions, 'onProgress'> & { readonly timeout: number; readonly types: readonly PairType[] };

export interface SymmetrySetup {
  readonly options: Options;
  readonly deadline: number;
  /** Shared: the number of outputs that each thread has decided. */
  readonly decided: Int32Array;
}

export interface SymmetryJob {
  readonly thread: number;
  readonly circuit: PackedCircuit;
}

function deal(positions: readonly number[], threads: number): number[][] {
  const run = Math.ceil(positions.length / (threads * RUNS_PER_THREAD));
  const hands = Array.from({ length: threads }, (): number[] => []);
  for (const [i, position] of positions.entries()) hands[Math.floor(i / run) % threads].push(position);
  return hands.filter((hand) => hand.length > 0);
}

/** `findSymmetries`, which spreads over threads the outputs that one thread does not decide soon. */
export async function findSymmetriesOnThreads(
  circuit: Circuit,
  options: Options,
  threads: number,
  onProgress: Progress,
): Promise<Symmetries> {
  const total = circuit.outputs.length;
  if (threads === 1 || total === 1 || options.timeout <= 2 * SOLO_SECONDS)
    return findSymmetries(circuit, { ...options, onProgress });
  const deadline = Date.now() + 1000 * options.timeout;
  const surelyLong = circuit.aig.andCount * total > SURELY_LONG;
  const solo = surelyLong
    ? undefined
    : await findSymmetries(circuit, { ...options, timeout: SOLO_SECONDS, onProgress });
  if (solo?.undecided === 0) return solo;

  const results: OutputSymmetries[] = solo?.outputs ?? [];
  const pending = Array.from(circuit.outputs.keys()).filter((position) => results[position]?.undecided !== 0);
  const hands = deal(pending, threads);
  const packed = packCircuit(circuit);
  const jobs = hands.map((hand, thread) => ({
    thread,
    circuit: { ...packed, outputs: hand.map((i) => circuit.outputs[i]) },
  }));
  const decided = new Int32Array(new SharedArrayBuffer(4 * hands.length));
  const ticker = setInterval(
    () =>
      onProgress(
        decided.reduce((sum, count) => sum + count, total - pending.length),
        total,
      ),
    250,
  );
  try {
    const { runOnWorkers } = await import('./workers.js');
    const setup = { options, deadline, decided };
    const answers = await runOnWorkers<SymmetrySetup, SymmetryJob, OutputSymmetries[]>(
      'symmetry',
      setup,
      jobs,
      threads,
    );
    for (const [thread, hand] of hands.entries()) {
      for (const [i, position] of hand.entries()) results[position] = betterOf(results[position], answers[thread][i]);
    }
  } finally {
    clearInterval(ticker);
  }
  return summarise(results, options.types);
}
