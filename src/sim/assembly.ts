import { GatefoldError } from '../base/errors.js';
import type { WasmFunction } from '../wasm/function.js';
import { compileModule } from '../wasm/module.js';
import { I32, MemoryOp, Op } from '../wasm/opcodes.js';

/** A row holds one signal in 128 lanes. Lanes are successive vectors, separate streams or separate faults. */
export const LANES = 128;
export const ROW_BYTES = 16;
export const ROW_WORDS = 4;

/** The functions that generated code calls back. Each takes the number of a port. */
const CALLBACKS = ['readMemory', 'writeMemory'] as const;

const MAX_BYTES: number = 2 ** 31 - 2 ** 16;

/** Bytes that a memory holds before the code first runs. */
export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

/** Compiled code and its initial memory. It can be sent to another thread. */
export interface Image {
  readonly module: WebAssembly.Module;
  readonly size: number;
  readonly segments: readonly Segment[];
}

/** Collects the functions of one module, and hands out its memory. */
export class Assembly {
  private readonly functions: WasmFunction[] = [];
  private readonly segments: Segment[] = [];
  private size = 0;

  /** The address of so many new, zeroed rows. */
  rows(count: number): number {
    const address = this.size;
    this.size += count * ROW_BYTES;
    if (this.size <= MAX_BYTES) return address;
    throw new GatefoldError('the circuit needs more than the limit of 2 GiB for its signals', {
      hint: 'work on one part of it at a time',
    });
  }

  /** The address of a copy of these bytes, taken when an engine starts. */
  data(bytes: Uint8Array): number {
    const address = this.rows(Math.ceil(bytes.length / ROW_BYTES));
    this.preset(address, bytes);
    return address;
  }

  preset(address: number, bytes: Uint8Array): void {
    this.segments.push({ address, bytes });
  }

  /** Adds a function, and returns the number by which to call it. */
  add(f: WasmFunction): number {
    return CALLBACKS.length + this.functions.push(f) - 1;
  }

  finish(): Image {
    return { module: compileModule(this.functions, CALLBACKS), size: this.size, segments: this.segments };
  }
}

export function callBack(f: WasmFunction, name: (typeof CALLBACKS)[number], port: number): WasmFunction {
  return f.i32(port).call(CALLBACKS.indexOf(name)).op(Op.drop);
}

export function loadWord(f: WasmFunction, address: number): WasmFunction {
  return f.i32(0).memory(MemoryOp.i32Load, address);
}

export function storeWord(f: WasmFunction, address: number, value: () => void): WasmFunction {
  f.i32(0);
  value();
  return f.memory(MemoryOp.i32Store, address);
}

export function loadRow(f: WasmFunction, address: number): WasmFunction {
  return f.i32(0).memory(MemoryOp.v128Load, address);
}

/** Stores the vector that `value` pushes. */
export function storeRow(f: WasmFunction, address: number, value: () => void): WasmFunction {
  f.i32(0);
  value();
  return f.memory(MemoryOp.v128Store, address);
}

export function zeroRow(f: WasmFunction): WasmFunction {
  return f.v128([0, 0, 0, 0]);
}

/** Runs `body` for every `stride`-th of `count` rows. It is given the local that holds the row's offset in bytes. */
export function forEachRow(f: WasmFunction, count: number, body: (offset: number) => void, stride: number = 1): void {
  if (count === 0) return;
  const [offset, end] = [f.local(I32), f.local(I32)];
  f.i32(0).set(offset);
  f.i32(count * ROW_BYTES).set(end);
  f.upTo(offset, end, stride * ROW_BYTES, () => body(offset));
}

export function copyRows(f: WasmFunction, from: number, to: number, count: number): void {
  forEachRow(f, count, (row) => f.get(row).get(row).memory(MemoryOp.v128Load, from).memory(MemoryOp.v128Store, to));
}

/** Pushes a local's row, moved on by one lane. */
export function nextLane(f: WasmFunction, row: number): WasmFunction {
  zeroRow(f).get(row).middleHalves().i32(63).op(Op.i64x2ShrU);
  return f.get(row).i32(1).op(Op.i64x2Shl).op(Op.v128Or);
}

/** Replaces each lane of a local with the XOR of the lanes up to it. */
export function runningParity(f: WasmFunction, row: number): void {
  for (let distance = 1; distance < 64; distance *= 2) {
    f.get(row).i32(distance).op(Op.i64x2Shl).get(row).op(Op.v128Xor).set(row);
  }
  zeroRow(f).get(row).middleHalves().i32(63).op(Op.i64x2ShrS).get(row).op(Op.v128Xor).set(row);
}

/** One lane of one of a run of rows. */
export function laneOf(rows: Uint8Array, row: number, lane: number): number {
  return (rows[row * ROW_BYTES + (lane >> 3)] >> (lane & 7)) & 1;
}

/** Word `word` of a row whose first `count` lanes are set. */
export function laneMask(count: number, word: number): number {
  const lanes = count - 32 * word;
  return lanes >= 32 ? -1 : lanes <= 0 ? 0 : ~(-1 << lanes);
}
