import { awaitedAt } from '../runtime/deadlock.js';
import type { Panel, Wait } from '../runtime/machine.js';
import { deferredPanel, panel } from '../runtime/panels.js';
import { deferredCells } from '../runtime/structures.js';
import type { Surroundings } from './datapath.js';
import type { ProcessorState } from './engine.js';
import { type Instruction, Opcode, REGISTERS } from './instructions.js';
import { instructionText } from './listing.js';
import { Kind } from './storage.js';

export function hybridWaits({ code, runtime, storage }: Surroundings): Wait[] {
  const at = (token: number): Instruction => code.instructions[runtime.tokens.code[token]];
  const reads = deferredCells(runtime.memory).flatMap((address) =>
    storage.structures
      .readersAt(address)
      .map((reader): Wait => ({ kind: 'cell', address, span: at(reader).origin.span })),
  );
  const cycles = runtime.frames.inUse().flatMap((frame) =>
    storage.suspendedIn(frame).flatMap(({ slot, continuation }): Wait[] => {
      const { opcode, origin } = at(continuation);
      if (!code.graph) return [{ kind: 'value', what: `slot [${slot}] to be written`, span: origin.span }];
      const node = origin.node && code.graph.blocks[origin.node.block].nodes[origin.node.node];
      return node && opcode === Opcode.move ? awaitedAt(node) : [];
    }),
  );
  const bounds = storage.manager.parked().map((request): Wait => ({ kind: 'bound', span: at(request).origin.span }));
  return [...reads, ...cycles, ...bounds];
}

export function hybridPanels(machine: Surroundings, state: ProcessorState, pe: number, rows: number): Panel[] {
  const { code, runtime, storage } = machine;
  const { tokens, heap, frames, memory } = runtime;
  const columns = ['block', 'frame', 'pc', 'instruction'];
  const row = (pc: number, frame: number): string[] => [
    code.blocks[frames.blockOf(frame)].name,
    String(frame),
    String(pc),
    instructionText(code.instructions[pc], code),
  ];
  const rowOf = (token: number): string[] => row(tokens.code[token], tokens.frame[token]);
  const registers = state.running.slice(0, 1).flatMap(({ valid, types, values }) =>
    Array.from({ length: REGISTERS }, (_, index) => index)
      .filter((index) => (valid >> index) & 1)
      .map((index) => [`r${index}`, heap.describe(types[index], values[index])]),
  );
  const suspended = frames.inUse().flatMap((frame) => (memory.home[frame] === pe ? storage.suspendedIn(frame) : []));
  const message = ({ cycle, token }: ProcessorState['arriving'][number]): string[] => [
    String(cycle + 1),
    Kind[tokens.extra[token]],
    String(tokens.extra[token] === Kind.continuation ? tokens.frame[token] : tokens.address[token]),
    heap.describe(tokens.type[token], tokens.value[token]),
  ];
  const reader = (token: number): string => `${tokens.code[token]} @${tokens.frame[token]}`;
  return [
    panel('Running continuation', columns, state.running, ({ pc, frame }) => row(pc, frame), { rows }),
    panel('Registers', ['register', 'value'], registers, (cells) => cells, { rows }),
    panel('Enabled continuations', columns, state.enabled, rowOf, { rows, total: state.queueLength }),
    panel(
      'Suspended continuations',
      ['slot', ...columns],
      suspended,
      ({ slot, continuation }) => [String(slot), ...rowOf(continuation)],
      { rows },
    ),
    panel('Messages on their way here', ['cycle', 'kind', 'address', 'value'], state.arriving, message, { rows }),
    deferredPanel(heap, pe, rows, (address) => storage.structures.readersAt(address).map(reader)),
  ];
}
