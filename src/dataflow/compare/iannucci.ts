import { consumersOf } from '../graph/graph.js';
import { loadProgram, type Program } from '../program.js';
import type { Json } from '../runtime/json.js';
import type { Activity } from '../runtime/machine.js';
import { BENCHMARKS, FIBONACCI } from './iannucci-programs.js';

/** A figure that Gatefold measures, beside the published one. */
export interface Beside {
  readonly ours: number;
  readonly paper: number;
}

export interface CountsRow {
  readonly program: string;
  readonly ttda: Beside;
  readonly hybrid: Beside;
  /** Our TTDA's instructions that serve a loop's entry and its bound, and those that only form an address for one access. */
  readonly loopControl: number;
  readonly addresses: number;
}

export interface AbortsRow {
  readonly program: string;
  readonly aborts: Beside;
  readonly percent: Beside;
  readonly runLength: Beside;
  /** Our aborts that wait for the result of a conditional, which our compiler gives a name of its own. */
  readonly atMerges: number;
}

export interface LatencyExperiment {
  readonly paperPercent: number;
  /** Mean cycles over the seeds, at latency 0 and at latency 10. */
  readonly rows: readonly {
    readonly pes: number;
    readonly prompt: number;
    readonly delayed: number;
    readonly percent: number;
  }[];
}

const SEEDS = 5;
const IDEALISED = { parameters: { idealised: 1 } };

const load = (name: string, text: string, machine: string): Promise<Program> =>
  loadProgram({ name, text }, { machine });

/** The instructions that a TTDA with D straight to its consumers, and with fused address forming, would not execute. */
function overheads(program: Program, args: readonly Json[]): Pick<CountsRow, 'loopControl' | 'addresses'> {
  const blocks = program.graph()?.blocks ?? [];
  const consumers = blocks.map(consumersOf);
  const counts = { loopControl: 0, addresses: 0 };
  const onActivity = ({ node: ref, fired }: Activity): void => {
    if (!fired || !ref) return;
    const { nodes, loop } = blocks[ref.block];
    const node = nodes[ref.node];
    const [users] = consumers[ref.block][ref.node];
    const isAccess = users.length === 1 && users[0].input === 0 && ['fetch', 'store'].includes(nodes[users[0].node].op);
    if (loop && (node.op === 'param' || node.op === 'admit')) counts.loopControl++;
    else if (node.op === 'compute' && isAccess) counts.addresses++;
  };
  program.run(args, { onActivity });
  return counts;
}

/** Figure 11: the same graph's instructions on the Tagged-Token machine and on the hybrid. */
export function instructionCounts(): Promise<CountsRow[]> {
  return Promise.all(
    BENCHMARKS.map(async ({ name, text, args, paper }) => {
      const count = async (machine: 'ttda' | 'hybrid'): Promise<Beside> => ({
        ours: (await load(name, text, machine)).run(args).instructions,
        paper: paper[machine],
      });
      return {
        program: name,
        ttda: await count('ttda'),
        hybrid: await count('hybrid'),
        ...overheads(await load(name, text, 'ttda'), args),
      };
    }),
  );
}

/** Figure 14, on the idealised hybrid. */
export function abortsAndRuns(): Promise<AbortsRow[]> {
  return Promise.all(
    BENCHMARKS.map(async ({ name, text, args, paper }) => {
      const program = await load(name, text, 'hybrid');
      const blocks = program.graph()?.blocks ?? [];
      let atMerges = 0;
      const onActivity = ({ fired, node: ref }: Activity): void => {
        if (fired || !ref) return;
        const { nodes } = blocks[ref.block];
        const { op, inputs } = nodes[ref.node];
        if (op !== 'finish' && inputs.some((input) => input.kind === 'arc' && nodes[input.node].op === 'merge'))
          atMerges++;
      };
      const { details } = program.run(args, { ...IDEALISED, onActivity });
      return {
        program: name,
        aborts: { ours: details.aborts, paper: paper.aborts },
        percent: { ours: details.abortPercent, paper: (100 * paper.aborts) / paper.hybrid },
        runLength: { ours: details.runLength, paper: paper.runLength },
        atMerges,
      };
    }),
  );
}

/** §4.2: Fibonacci 14 with calls placed at random. The text gives no number of processors, so this tries several. */
export async function latencySlowDown(seed: number): Promise<LatencyExperiment> {
  const program = await load('Fibonacci', FIBONACCI, 'hybrid');
  const meanCycles = (pes: number, latency: number): number => {
    const runs = Array.from({ length: SEEDS }, (_, i) =>
      program.run([14], { pes, latency, placement: 'random', seed: seed + i }),
    );
    return runs.reduce((sum, { cycles }) => sum + cycles, 0) / SEEDS;
  };
  const rows = [4, 8, 16, 32, 64, 128].map((pes) => {
    const [prompt, delayed] = [0, 10].map((latency) => meanCycles(pes, latency));
    return { pes, prompt, delayed, percent: 100 * (delayed / prompt - 1) };
  });
  return { paperPercent: 13.2, rows };
}
