import type { Span } from '../../base/source.js';
import type { Panel, Wait } from '../runtime/machine.js';
import { Presence } from '../runtime/memory.js';
import { deferredPanel, panel } from '../runtime/panels.js';
import { deferredCells } from '../runtime/structures.js';
import type { StartEngine } from './engine.js';
import { Work } from './instructions.js';
import { Cargo, Role } from './messages.js';
import { IDLE, type Pipeline } from './pipeline.js';

const PROCESSORS = ['data', 'synchronisation', 'remote memory'];
const QUEUES = ['Continuation queue', 'Message queue', 'Memory request queue'];

export function startWaits(engine: StartEngine, withCounters: boolean): Wait[] {
  const { code, runtime, structures, manager, messages } = engine;
  const { memory, frames } = runtime;
  const spanOf = (token: number): Span | undefined => code.instructions[messages.senderOf(token)].origin.span;
  const reads = deferredCells(memory).flatMap((address) =>
    structures.readersAt(address).map((reader): Wait => ({ kind: 'cell', address, span: spanOf(reader) })),
  );
  const counters = (withCounters ? frames.inUse() : []).flatMap((frame) =>
    code.blocks[frames.blockOf(frame)].watches
      .filter(({ slot }) => memory.presence[frame + slot] === Presence.full && memory.value[frame + slot] > 0)
      .map(({ what, span }): Wait => ({ kind: 'value', what, span })),
  );
  return [
    ...reads,
    ...counters,
    ...manager.parked().map((request): Wait => ({ kind: 'bound', span: spanOf(request) })),
  ];
}

export function startPanels(engine: StartEngine, pe: number, rows: number): Panel[] {
  const { code, runtime, cluster, messages, structures } = engine;
  const { tokens, heap } = runtime;
  const { pipelines, queues } = cluster.nodes[pe];
  const names = new Map([...code.labels].map(([label, address]) => [address, label]));
  const nameOf = (address: number): string => names.get(address) ?? String(address);
  const columns = ['label', 'frame or cell', 'value'];
  const row = (token: number): string[] => {
    const hasValue = messages.roleOf(token) !== Role.data && messages.cargoOf(token) !== Cargo.continuation;
    return [
      nameOf(tokens.code[token]),
      String(tokens.frame[token]),
      hasValue ? heap.describe(tokens.type[token], tokens.value[token]) : '',
    ];
  };
  const busy = pipelines.filter(({ pc }) => pc !== IDLE);
  const running = ({ role, pc, resumesAt }: Pipeline): string[] => [
    PROCESSORS[role],
    String(pc),
    code.instructions[pc].text + (resumesAt > engine.cycle ? ` (blocked until cycle ${resumesAt + 1})` : ''),
  ];
  const registers = busy.flatMap((pipeline) =>
    pipeline.registers.contents().map((cells) => [PROCESSORS[pipeline.role], ...cells]),
  );
  const reader = (token: number): string => `${nameOf(tokens.extra[token])} @${tokens.address[token]}`;
  return [
    panel('Running threads', ['processor', 'pc', 'instruction'], busy, running, { rows }),
    panel('Registers', ['processor', 'register', 'value'], registers, (cells) => cells, { rows }),
    ...queues.map((queue, role) => panel(QUEUES[role], columns, queue.front(rows), row, { rows, total: queue.length })),
    panel(
      'Messages on their way here',
      ['cycle', ...columns],
      cluster.inFlight(pe),
      ({ cycle, token }) => [String(cycle + 1), ...row(token)],
      { rows },
    ),
    deferredPanel(heap, pe, rows, (address) => structures.readersAt(address).map(reader)),
  ];
}

export function startDetails({
  executed,
  threads,
  longestQueues,
  work,
  failedJoins,
  stalledCycles,
  cycle,
  runtime,
  cluster,
}: StartEngine): Record<string, number> {
  return {
    pipelines: cluster.nodes[0].pipelines.length,
    dataInstructions: executed[Role.data],
    syncInstructions: executed[Role.sync],
    memoryInstructions: executed[Role.memory],
    dataBusyPercent: Math.round((1000 * executed[Role.data]) / Math.max(1, cycle * runtime.settings.pes)) / 10,
    threads: threads[Role.data],
    threadLength: Math.round((100 * executed[Role.data]) / Math.max(1, threads[Role.data])) / 100,
    handlers: threads[Role.sync],
    memoryRequests: threads[Role.memory],
    failedJoins,
    stalledCycles,
    peakContinuationQueue: longestQueues[Role.data],
    peakMessageQueue: longestQueues[Role.sync],
    peakRequestQueue: longestQueues[Role.memory],
    ...Object.fromEntries(Array.from(work.subarray(0, Work.other), (count, kind) => [Work[kind], count])),
  };
}
