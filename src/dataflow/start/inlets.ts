import { LoopSlot } from '../quanta/layout.js';
import type { Quantum } from '../quanta/plan.js';
import { Operator } from '../runtime/operators.js';
import { Type } from '../runtime/values.js';
import type { BlockWriter } from './block-writer.js';
import { constant, inRegister, Op, Register } from './instructions.js';
import type { Label } from './link.js';
import type { Event } from './synchronisation.js';

const VALUE = inRegister(Register.sV1);
const SCRATCH = inRegister(Register.general);

/** The number under which a thread's counter, or with none the frame's, has its slot. */
export function counterOf({ plan }: BlockWriter, thread?: Quantum): number {
  return plan.block.nodes.length + (thread?.id ?? plan.quanta.length);
}

function raise(out: BlockWriter, thread: Quantum | undefined): void {
  const count = thread ? out.sync.counts[thread.id] : out.sync.total;
  const target = out.label(thread ? `t${thread.id}_D` : 'end_D');
  if (count === 1) out.emit(Op.post, [target, inRegister(Register.sFP)]);
  else out.emit(Op.join, [out.slot(Register.sFP, counterOf(out, thread)), constant(Type.int, count), target]);
}

/** The frame may be released as soon as the last counter is raised, so that one must be the one that keeps it. */
function spread(out: BlockWriter, { waiters, cover, counted, shortfall }: Event): void {
  if (shortfall > 0) {
    const counter = out.slot(Register.sFP, counterOf(out));
    out.emit(Op.load, [SCRATCH, counter]);
    out.emit(Op.compute, [SCRATCH, SCRATCH, constant(Type.int, shortfall)], { n: Operator.add });
    out.emit(Op.store, [counter, SCRATCH]);
  }
  for (const thread of waiters.toSorted((a, b) => Number(a === cover) - Number(b === cover))) raise(out, thread);
  if (counted) raise(out, undefined);
  out.emit(Op.next);
}

function inlet(out: BlockWriter, value: number, event: Event): void {
  const { block, uses } = out.plan;
  out.node = value;
  out.lines.push(out.inlet(value));
  if (uses[value] > 0 || value === block.params[0]) out.emit(Op.store, [out.slot(Register.sFP, value), VALUE]);
  spread(out, event);
}

/** Writes the handlers of the synchronisation coprocessor. `unheard` is a thread whose end needs none. */
export function writeHandlers(out: BlockWriter, unheard: Quantum | undefined): void {
  const { block, quanta } = out.plan;
  const { arrivals, ends } = out.sync;
  // A table's last entry needs no jump, since that value's handler comes right after it.
  const tables = new Map<number | undefined, { label: Label; jumps: readonly number[] }>();
  const addTable = (part: string, values: readonly number[]): void => {
    tables.set(values.at(-1), { label: out.label(part), jumps: values.slice(0, -1) });
  };
  if (out.isClosure) addTable('inlets_S', block.params);
  for (const [number, node] of block.nodes.entries()) {
    if (node.op === 'link')
      addTable(
        `call${number}_S`,
        Array.from({ length: node.receives }, (_, i) => number + 1 + i),
      );
  }
  for (const [value, event] of arrivals) {
    const table = tables.get(value);
    if (table) out.lines.push(table.label);
    for (const entry of table?.jumps ?? []) {
      out.node = entry;
      out.emit(Op.jump, [out.inlet(entry)]);
    }
    inlet(out, value, event);
  }
  out.node = block.nodes.length - 1;
  for (const index of block.constants.keys()) {
    out.lines.push(out.label(`c${index}_S`));
    out.emit(Op.store, [inRegister(Register.sFP, LoopSlot.constants + index), VALUE]);
    out.emit(Op.next);
  }
  for (const quantum of quanta) {
    if (quantum === unheard || ends[quantum.id].isSilent || !(quantum.isArm || out.sync.isThread(quantum))) continue;
    out.lines.push(out.label(`t${quantum.id}_S`));
    spread(out, ends[quantum.id]);
  }
}
