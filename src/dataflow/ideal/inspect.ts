import type { Node } from '../graph/graph.js';
import { actionText } from '../graph/text.js';
import { awaitedAt } from '../runtime/deadlock.js';
import type { Panel, Wait } from '../runtime/machine.js';
import { Presence } from '../runtime/memory.js';
import { deferredPanel, panel } from '../runtime/panels.js';
import { deferredCells } from '../runtime/structures.js';
import { NONE } from '../runtime/tokens.js';
import { Partner } from './code.js';
import type { IdealEngine } from './engine.js';

/** The tokens that rest in the slots of some frames, at the nodes that `accepts` picks. */
function resting(
  { code, runtime }: IdealEngine,
  frames: readonly number[],
  accepts: (node: Node) => boolean,
): { node: number; frame: number; address: number }[] {
  const picked = code.graph.blocks.map(({ nodes }, block) =>
    nodes
      .map((_, i) => code.bases[block] + i)
      .filter((n) => code.steps[n].partner === Partner.slot && accepts(code.nodes[n])),
  );
  return frames.flatMap((frame) =>
    picked[runtime.frames.blockOf(frame)]
      .map((node) => ({ node, frame, address: frame + code.steps[node].partnerValue }))
      .filter(({ address }) => runtime.memory.presence[address] === Presence.waiting),
  );
}

export function idealWaits(engine: IdealEngine): Wait[] {
  const { code, runtime, structures, throttles } = engine;
  const nodeOf = (token: number): Node => code.nodes[runtime.tokens.code[token] >> 1];
  const reads = deferredCells(runtime.memory).flatMap((address) =>
    structures.readersAt(address).map((reader): Wait => ({ kind: 'cell', address, span: nodeOf(reader).span })),
  );
  const cycles = resting(engine, runtime.frames.inUse(), (node) => 'awaits' in node).flatMap(({ node }) =>
    awaitedAt(code.nodes[node]),
  );
  const stalled = throttles.all().filter(({ parked }) => parked !== NONE);
  return [...reads, ...cycles, ...stalled.map(({ parked }): Wait => ({ kind: 'bound', span: nodeOf(parked).span }))];
}

export function idealPanels(engine: IdealEngine, rows: number): Panel[] {
  const { code, runtime, ready, structures } = engine;
  const { tokens, heap, memory, frames } = runtime;
  const where = (node: number): string => `${code.steps[node].block.name} %${code.refs[node].node}`;
  const row = (node: number, frame: number, value: string): string[] => [
    where(node),
    actionText(code.nodes[node], code.graph),
    String(frame),
    value,
  ];
  const columns = ['node', 'action', 'frame', 'value'];
  return [
    panel(
      'Tokens that arrive next',
      columns,
      [...Array(Math.min(rows, ready.length)).keys()],
      (at) => row(ready.code[at] >> 1, ready.frame[at], heap.describe(ready.type[at], ready.value[at])),
      { rows, total: ready.length },
    ),
    panel(
      'Tokens that wait for a partner',
      columns,
      resting(engine, frames.inUse(rows), () => true),
      ({ node, frame, address }) => row(node, frame, heap.describe(memory.type[address], memory.value[address])),
      { rows, total: tokens.resting - ready.length },
    ),
    deferredPanel(heap, 0, rows, (address) =>
      structures.readersAt(address).map((reader) => where(tokens.code[reader] >> 1)),
    ),
  ];
}
