import type { Image } from '../monsoon/code.js';
import { Wired } from '../monsoon/controls.js';
import { decodeTables } from '../monsoon/tables.js';
import { translate } from '../monsoon/translate.js';
import type { Program } from '../program.js';
import type { Activity } from '../runtime/machine.js';
import type { Mix } from '../runtime/result.js';
import { NONE } from '../runtime/tokens.js';
import { loadOn, type Measurements, rowsOver, WORKLOADS } from './workloads.js';

const columns = WORKLOADS.map(({ name }) => name);
const MANY = { pes: 16 };

function imageOf(program: Program): Image {
  const graph = program.graph();
  if (!graph) throw new Error('a workload is written in Id');
  return translate(graph, decodeTables());
}

/** The instructions of the code, those at which two tokens meet, and the frame slots that these use. */
function slotUse({ instructions }: Image): { all: number; dyadic: number; slots: number } {
  // The two words after a fetch are no instructions of the program.
  const own = instructions.filter(
    (_, at) => at >= Wired.user && !instructions[at - 1].opcode.chained && !instructions[at - 2].opcode.chained,
  );
  const dyadic = own.filter(({ opcode }) => opcode.name.endsWith('_m'));
  return {
    all: own.length,
    dyadic: dyadic.length,
    slots: new Set(dyadic.map(({ node, r }) => `${node?.block} ${r}`)).size,
  };
}

/** Culler and Papadopoulos, §4.1 and §5. */
export async function explicitTokenStore(): Promise<Measurements[]> {
  const runs = await Promise.all(
    WORKLOADS.map(async (workload) => {
      const program = await loadOn('monsoon', workload);
      return {
        one: program.run(workload.args),
        many: program.run(workload.args, MANY),
        code: slotUse(imageOf(program)),
      };
    }),
  );
  const row = rowsOver(runs);
  const shares: [string, keyof Mix, string][] = [
    ['fan-outs and identities', 'identity', '39.25'],
    ['arithmetic', 'arithmetic', '8.77'],
    ['bubbles', 'bubble', '28.75'],
    ['I-fetch', 'fetch', '5.12'],
    ['I-store', 'store', '0.41'],
    ['other', 'other', '12.70'],
    ['idle', 'idle', '5.00'],
  ];
  const rows = [
    ...shares.map(([name, key, paper]) =>
      row(`${name}, % of cycles`, paper, 1, ({ one }) => (100 * one.mix[key]) / one.cycles),
    ),
    row('code with one input, %', '60', 0, ({ code }) => 100 * (1 - code.dyadic / code.all)),
    row('dyadic instructions a slot', '1.3', 2, ({ code }) => code.dyadic / code.slots),
    row('tokens on the network, %', '30', 0, ({ many }) => (100 * many.network.messages) / many.details.tokens),
  ];
  return [{ title: 'Monsoon (Culler and Papadopoulos, §4.1 and §5)', columns, rows }];
}

/** How many of the instructions executed were identities that only widen another's fan-out. */
function fanOuts(program: Program, args: Parameters<Program['run']>[0]): number {
  const seen = new Set<string>();
  const widens = imageOf(program).instructions.map(({ opcode, node, dest2 }) => {
    const key = `${node?.block} ${node?.node}`;
    const isExtra = seen.has(key);
    seen.add(key);
    return isExtra && opcode.name === 'identity' && dest2 !== NONE;
  });
  let count = 0;
  const onActivity = ({ text }: Activity): void => {
    if (widens[Number.parseInt(text, 10)]) count++;
  };
  program.run(args, { onActivity });
  return count;
}

/** Papadopoulos's thesis. */
export async function thesis(): Promise<Measurements[]> {
  const runs = await Promise.all(
    WORKLOADS.map(async (workload) => {
      const { args } = workload;
      const [monsoon, ttda] = await Promise.all(['monsoon', 'ttda'].map((machine) => loadOn(machine, workload)));
      return {
        ttda: ttda.run(args),
        stack: monsoon.run(args),
        queue: monsoon.run(args, { order: 'fifo' }),
        many: monsoon.run(args, MANY),
        stepped: monsoon.run(args, { parameters: { 'two-stack': 1 } }),
        fanOuts: fanOuts(monsoon, args),
      };
    }),
  );
  const row = rowsOver(runs);
  const rows = [
    row(
      '§2.3.2 matches that feed the ALU, %',
      '70',
      0,
      ({ ttda }) => (100 * ttda.instructions) / (ttda.instructions + ttda.mix.bubble),
    ),
    row(
      '§4.1.5 growth from a fan-out of two, %',
      '15-20',
      0,
      (run) => (100 * run.fanOuts) / (run.stack.instructions - run.fanOuts),
    ),
    row('§6.2 peak frames, with a stack', null, 0, ({ stack }) => stack.peak.frames),
    row('§6.2 peak frames, with a queue', null, 0, ({ queue }) => queue.peak.frames),
    row(
      '§6.4.1 fetches and stores, %',
      '30-40',
      0,
      ({ ttda }) => (100 * (ttda.mix.fetch + ttda.mix.store)) / ttda.instructions,
    ),
    row('§6.4.1 messages an instruction', '0.5', 2, ({ many }) => many.network.messages / many.instructions),
    row('§6.5 steps in two-stack mode', null, 0, ({ stepped }) => stepped.details.criticalPath),
    row('§6.5 instructions a step', null, 1, ({ stepped }) => stepped.instructions / stepped.details.criticalPath),
  ];
  return [{ title: 'The TTDA and Monsoon (Papadopoulos, thesis)', columns, rows }];
}
