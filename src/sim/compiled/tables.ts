// Code for a very large circuit would take seconds to optimise, and then run from beyond the instruction cache. A table
// of its gates starts at once, and streams through the data cache at a cost that hardly grows with its length.
import { WasmFunction } from '../../wasm/function.js';
import { I32, MemoryOp, Op, V128 } from '../../wasm/opcodes.js';
import { type Assembly, callBack, ROW_BYTES } from '../assembly.js';
import { regionSpans } from './needed.js';
import { Instruction, type Program } from './program.js';

/** An entry holds the rows of the result and of two operands. The low bits of the first say which gate it is. */
const ENTRY_WORDS = 3;
/** Every gate is (a and ((b and m0) xor m1)) xor (b and m2), so that no branch is needed. These are its masks. */
const MASKS: Readonly<Record<number, readonly number[]>> = {
  [Instruction.And]: [1, 0, 0],
  [Instruction.AndNot]: [1, 1, 0],
  [Instruction.Or]: [1, 1, 1],
  [Instruction.Xor]: [0, 1, 1],
  [Instruction.Not]: [0, 1, 1],
  [Instruction.Store]: [0, 1, 0],
};
const MASK_SHIFT = 6;
/** Within this many gates, the shallower go first, so that few wait for the gate just before. */
const WINDOW = 256;
/** The most entries for one call. V8 changes to optimised code only between calls. */
const ENTRIES_PER_CALL = 8192;

export function suitsTables(program: Program, needed: Int32Array): boolean {
  return needed.every((index) => program.kind.data[index] in MASKS);
}

function tableWalker(assembly: Assembly): WasmFunction {
  const masks = new Uint8Array(ROW_BYTES << MASK_SHIFT).map(
    (_, at) => -(MASKS[at >> MASK_SHIFT]?.[Math.floor((at % (1 << MASK_SHIFT)) / ROW_BYTES)] ?? 0),
  );
  const base = assembly.data(masks);
  const f = new WasmFunction(undefined, [I32, I32]);
  const [entry, end, result, gate, b] = [0, 1, f.local(I32), f.local(I32), f.local(V128)];
  const mask = (index: number): WasmFunction => f.get(gate).memory(MemoryOp.v128Load, base + index * ROW_BYTES);
  const operand = (word: number): WasmFunction =>
    f
      .get(entry)
      .memory(MemoryOp.i32Load, 4 * word)
      .memory(MemoryOp.v128Load);
  return f.upTo(entry, end, 4 * ENTRY_WORDS, () => {
    f.get(entry)
      .memory(MemoryOp.i32Load)
      .tee(result)
      .i32(ROW_BYTES - 1)
      .op(Op.i32And)
      .i32(MASK_SHIFT)
      .op(Op.i32Shl)
      .set(gate);
    f.get(result).i32(-ROW_BYTES).op(Op.i32And);
    operand(1);
    operand(2).tee(b);
    mask(0).op(Op.v128And);
    mask(1).op(Op.v128Xor).op(Op.v128And).get(b);
    mask(2).op(Op.v128And).op(Op.v128Xor).memory(MemoryOp.v128Store);
  });
}

/** Reorders instructions in place. `depths` is all zero before and after. */
function interleave(program: Program, order: Int32Array, depths: Int32Array): void {
  const [a, b] = [program.a.data, program.b.data];
  for (let first = 0; first < order.length; first += WINDOW) {
    const window = order.subarray(first, first + WINDOW);
    const indices = window.slice();
    for (let i = 0; i < indices.length; i++) {
      depths[indices[i]] = 1 + Math.max(depths[a[indices[i]]], depths[b[indices[i]]]);
      window[i] = depths[indices[i]] * WINDOW + i;
    }
    window.sort();
    for (let i = 0; i < indices.length; i++) {
      window[i] = indices[window[i] % WINDOW];
      depths[window[i]] = 0;
    }
  }
}

/** Gives each result a row, which is free again after its last use. */
function entriesOf(assembly: Assembly, program: Program, order: Int32Array): Int32Array {
  const [kind, a, b] = [program.kind.data, program.a.data, program.b.data];
  const rows = program.address.view().slice();
  const lastUse = new Int32Array(program.size);
  for (let at = 0; at < order.length; at++) lastUse[a[order[at]]] = lastUse[b[order[at]]] = at;
  rows[0] = assembly.rows(1);
  const ones = assembly.data(new Uint8Array(ROW_BYTES).fill(0xff));
  const free: number[] = [];
  const release = (operand: number, at: number): void => {
    if (lastUse[operand] === at && kind[operand] > Instruction.Load) free.push(rows[operand]);
  };
  const entries = new Int32Array(ENTRY_WORDS * order.length);
  for (let at = 0; at < order.length; at++) {
    const index = order[at];
    release(a[index], at);
    release(b[index], at);
    if (kind[index] !== Instruction.Store) rows[index] = free.pop() ?? assembly.rows(1);
    entries[ENTRY_WORDS * at] = rows[index] | kind[index];
    entries[ENTRY_WORDS * at + 1] = rows[a[index]];
    entries[ENTRY_WORDS * at + 2] = kind[index] === Instruction.Not ? ones : rows[b[index]];
  }
  return entries;
}

/** Adds a function that runs the needed instructions of a program from a table, and returns its number. */
export function writeTables(assembly: Assembly, program: Program, needed: Int32Array): number {
  const order = needed.slice();
  const depths = new Int32Array(program.size);
  const spans = regionSpans(program, needed);
  for (const { start, end } of spans) interleave(program, order.subarray(start, end), depths);
  const table = assembly.data(new Uint8Array(entriesOf(assembly, program, order).buffer));
  const walk = assembly.add(tableWalker(assembly));
  const addressOf = (entry: number): number => table + 4 * ENTRY_WORDS * entry;
  const f = new WasmFunction(undefined, []);
  for (const { region, start, end } of spans) {
    for (let first = start; first < end; first += ENTRIES_PER_CALL) {
      f.i32(addressOf(first))
        .i32(addressOf(Math.min(end, first + ENTRIES_PER_CALL)))
        .call(walk);
    }
    if (region.read !== undefined) callBack(f, 'readMemory', region.read);
  }
  return assembly.add(f);
}
