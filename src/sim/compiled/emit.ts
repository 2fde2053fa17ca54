import { WasmFunction } from '../../wasm/function.js';
import { I32, MemoryOp, Op, V128 } from '../../wasm/opcodes.js';
import { type Assembly, callBack, loadRow, loadWord, storeRow, storeWord, zeroRow } from '../assembly.js';
import { chunkProgram, NO_HOME } from './chunks.js';
import { neededInstructions } from './needed.js';
import { costOf, Instruction, type Program } from './program.js';
import { suitsTables, writeTables } from './tables.js';

const GATE_OPS: Readonly<Record<number, number>> = {
  [Instruction.And]: Op.v128And,
  [Instruction.AndNot]: Op.v128AndNot,
  [Instruction.Or]: Op.v128Or,
  [Instruction.Xor]: Op.v128Xor,
};
const NO_LOCAL = -1;
/** Beyond this many instructions, code is no faster than a table. */
const MOST_COMPILED = 200_000;

/** Writes chunks as functions. A value with one use stays on the stack; others take a local while they are needed. */
class ChunkWriter {
  private f: WasmFunction = new WasmFunction(undefined, []);
  private first = 0;
  private freeLocals: number[] = [];
  /** The local that gathers the changes made by Feeds. */
  private changes = 0;
  /** For each instruction, its uses in this chunk that are still to be written. */
  private readonly uses: Int32Array;
  private readonly locals: Int32Array;

  constructor(
    private readonly program: Program,
    private readonly homes: Int32Array,
  ) {
    this.uses = new Int32Array(program.size);
    this.locals = new Int32Array(program.size).fill(NO_LOCAL);
  }

  /** A chunk of a loop returns whether it changed anything; one that is the whole loop repeats by itself. */
  write(chunk: Int32Array, role: 'once' | 'part of a loop' | 'loop'): WasmFunction {
    const f = new WasmFunction(undefined, [], role === 'part of a loop' ? [I32] : []);
    this.f = f;
    this.first = chunk[0];
    this.freeLocals = [];
    for (const index of chunk) {
      this.uses[this.program.a.data[index]]++;
      this.uses[this.program.b.data[index]]++;
    }
    const statements = chunk.filter((index) => !this.isInline(index));
    const body = (): void => {
      for (const index of statements) this.statement(index);
    };
    if (role === 'once') {
      body();
      return f;
    }
    this.changes = f.local(V128);
    const round = (): WasmFunction => {
      const { effort, kind } = this.program;
      const cost = chunk.reduce((sum, index) => sum + costOf(kind.data[index]), 0);
      storeWord(f, effort, () => loadWord(f, effort).i32(cost).op(Op.i32Add));
      zeroRow(f).set(this.changes);
      body();
      return f.get(this.changes).op(Op.v128AnyTrue);
    };
    return role === 'loop' ? f.loop(() => round().brIf(0)) : round();
  }

  private isInline(index: number): boolean {
    return this.uses[index] === 1 && this.homes[index] === NO_HOME;
  }

  private newLocal(): number {
    return this.freeLocals.pop() ?? this.f.local(V128);
  }

  private statement(index: number): void {
    const { f, program } = this;
    const [kind, a, address] = [program.kind.data[index], program.a.data[index], program.address.data[index]];
    if (kind === Instruction.Store) storeRow(f, address, () => this.operand(a));
    else if (kind === Instruction.Feed) this.feed(a, address);
    else {
      const home = this.homes[index];
      if (home !== NO_HOME) f.i32(0);
      this.compute(index);
      if (this.uses[index] > 0) {
        this.locals[index] = this.newLocal();
        if (home === NO_HOME) f.set(this.locals[index]);
        else f.tee(this.locals[index]);
      }
      if (home !== NO_HOME) f.memory(MemoryOp.v128Store, home);
    }
  }

  private operand(index: number): void {
    const { f, locals } = this;
    const left = --this.uses[index];
    if (index === 0) zeroRow(f);
    else if (locals[index] !== NO_LOCAL) {
      f.get(locals[index]);
      if (left > 0) return;
      this.freeLocals.push(locals[index]);
      locals[index] = NO_LOCAL;
    } else if (index < this.first || this.program.kind.data[index] === Instruction.Load) {
      loadRow(f, this.homes[index]);
      if (left === 0) return;
      locals[index] = this.newLocal();
      f.tee(locals[index]);
    } else this.compute(index);
  }

  private compute(index: number): void {
    const { f, program } = this;
    const kind = program.kind.data[index];
    this.operand(program.a.data[index]);
    if (kind === Instruction.Not) f.op(Op.v128Not);
    else if (kind === Instruction.Delay) this.delay(program.address.data[index]);
    else {
      this.operand(program.b.data[index]);
      if (kind === Instruction.Scan) this.scan(program.address.data[index]);
      else f.op(GATE_OPS[kind]);
    }
  }

  private feed(source: number, address: number): void {
    const { f, changes } = this;
    this.operand(source);
    const value = this.newLocal();
    loadRow(f.tee(value), address).op(Op.v128Xor).get(changes).op(Op.v128Or).set(changes);
    storeRow(f, address, () => f.get(value));
    this.freeLocals.push(value);
  }

  private delay(carry: number): void {
    const { f } = this;
    const row = this.newLocal();
    f.tee(row).i32(1).op(Op.i64x2Shl);
    loadRow(f, carry).get(row).middleHalves().i32(63).op(Op.i64x2ShrU).op(Op.v128Or);
    this.freeLocals.push(row);
  }

  /** A parallel prefix within each half of the row, after which the low half's last lane enters the high half. */
  private scan(carry: number): void {
    const { f } = this;
    const [sum, cut] = [this.newLocal(), this.newLocal()];
    const absorb = (): WasmFunction => f.get(cut).op(Op.v128AndNot).get(sum).op(Op.v128Xor);
    f.set(cut).set(sum);
    zeroRow(loadRow(f, carry)).middleHalves().i32(63).op(Op.i64x2ShrU);
    absorb().set(sum);
    for (let distance = 1; distance < 64; distance *= 2) {
      f.get(sum).i32(distance).op(Op.i64x2Shl);
      absorb().set(sum);
      f.get(cut).i32(distance).op(Op.i64x2Shl).get(cut).op(Op.v128Or).set(cut);
    }
    zeroRow(f).get(sum).middleHalves().i32(63).op(Op.i64x2ShrS);
    absorb();
    this.freeLocals.push(sum, cut);
  }
}

/** Adds the functions that run a program, and returns the number of the one to call. */
export function writeProgram(assembly: Assembly, program: Program): number {
  const needed = neededInstructions(program);
  if (needed.length > MOST_COMPILED && suitsTables(program, needed)) return writeTables(assembly, program, needed);
  const { regions, homes } = chunkProgram(assembly, program, needed);
  const writer = new ChunkWriter(program, homes);
  const f = new WasmFunction(undefined, []);
  for (const { region, chunks } of regions) {
    if (region.loops && chunks.length > 1) {
      f.loop(() => {
        f.i32(0);
        for (const chunk of chunks) f.call(assembly.add(writer.write(chunk, 'part of a loop'))).op(Op.i32Or);
        f.brIf(0);
      });
    } else for (const chunk of chunks) f.call(assembly.add(writer.write(chunk, region.loops ? 'loop' : 'once')));
    if (region.read !== undefined) callBack(f, 'readMemory', region.read);
  }
  return assembly.add(f);
}
