// Walks a tree of permutation tests for each of many functions of up to six inputs. It is WebAssembly because there a
// whole truth table fits in one register, and exchanging two inputs takes six instructions.
import { lowestBit, popcount, projectionWord } from '../../base/bits.js';
import { WasmFunction } from '../../wasm/function.js';
import { compileModule, createMemory, growMemory, instantiate } from '../../wasm/module.js';
import { I32, I64, MemoryOp, Op } from '../../wasm/opcodes.js';
import { lineUp, pairBit } from './packing.js';

export const MAX_WORD_INPUTS = 6;

const BATCH = 4096;
/** The memory. A slot holds 0 while it is unknown, the address of a test, or the complement of a result. */
const MISSING_SLOT = 0;
/** For each swap, the rows that trade places with higher ones, and how much higher those are. */
const SWAPS = 16;
/** For each byte of a table and each of its values, what it adds to the inputs' weights: ten bits for each. */
const WEIGHTS: number = SWAPS + 16 * 64;
const TABLES: number = WEIGHTS + 8 * 8 * 256;
const RESULTS: number = TABLES + 8 * BATCH;
/** For each set of tied pairs of inputs, a slot, and the swaps that line a table up for the tree in that slot. */
const ROOTS: number = RESULTS + 4 * BATCH;
const ROOT_BYTES = 8;
const LINE_UP = 4;
/** Each test is its swaps, a slot to follow if they change the function, and a slot to follow if they do not. */
const TESTS: number = ROOTS + ROOT_BYTES * 2 ** 15;
const TEST_BYTES = 12;
const FAILED = 4;
const PASSED = 8;
/** Untouched pages cost nothing, whereas growing a memory makes V8 discard all optimised code that reads typed arrays. */
const FIRST_TESTS: number = 2 ** 20;

/** A true row counts this much, by its number of 1s. The values are unrelated, and keep each weight below 1,024. */
const ROW_WEIGHTS: readonly number[] = [0, 3, 17, 53, 29, 11, 0];

/** Leaves on the stack the pairs of inputs that weigh the same, in the table at the address in the local `at`. */
function emitTies(f: WasmFunction, at: number): void {
  const sum = f.local(I64);
  for (let byte = 0; byte < 8; byte++) {
    f.get(at).memory(MemoryOp.i32Load8U, TABLES + byte);
    f.i32(3).op(Op.i32Shl);
    f.memory(MemoryOp.i64Load, WEIGHTS + 8 * 256 * byte);
    if (byte > 0) f.op(Op.i64Add);
  }
  const halves = [f.local(I32), f.local(I32)];
  f.tee(sum).op(Op.i32WrapI64).set(halves[0]);
  f.get(sum).i32(32).op(Op.i64ExtendI32U).op(Op.i64ShrU).op(Op.i32WrapI64).set(halves[1]);
  const weights = Array.from({ length: MAX_WORD_INPUTS }, () => f.local(I32));
  f.i32(0);
  for (const [b, weight] of weights.entries()) {
    f.get(halves[Math.floor(b / 3)])
      .i32(10 * (b % 3))
      .op(Op.i32ShrU)
      .i32(1023)
      .op(Op.i32And)
      .set(weight);
    for (let a = 0; a < b; a++)
      f.get(weights[a])
        .get(weight)
        .op(Op.i32Eq)
        .i32(lowestBit(pairBit(a, b)))
        .op(Op.i32Shl)
        .op(Op.i32Or);
  }
}

/** Takes some swaps from the stack, and leaves there what they make of `table`. */
function emitSwaps(f: WasmFunction, table: number): void {
  const [swaps, swap] = [f.local(I32), f.local(I32)];
  const [moved, distance, change] = [f.local(I64), f.local(I64), f.local(I64)];
  f.set(swaps).get(table).set(moved);
  // Swap 0 moves nothing, so the loop needs no test before its first turn.
  f.loop(() => {
    f.get(swaps).i32(63).op(Op.i32And).i32(4).op(Op.i32Shl).tee(swap);
    f.memory(MemoryOp.i64Load, SWAPS + 8).set(distance);
    f.get(moved).get(distance).op(Op.i64ShrU).get(moved).op(Op.i64Xor);
    f.get(swap).memory(MemoryOp.i64Load, SWAPS).op(Op.i64And).tee(change);
    f.get(moved).op(Op.i64Xor).get(change).get(distance).op(Op.i64Shl).op(Op.i64Xor).set(moved);
    f.get(swaps).i32(6).op(Op.i32ShrU).tee(swaps).brIf(0);
  });
  f.get(moved);
}

/** `walk(at, end, pairs)` takes the tables between two offsets, and returns the offset at which it had to stop. */
function walkFunction(): WasmFunction {
  const f = new WasmFunction('walk', [I32, I32, I32], [I32]);
  const [at, end, pairs] = [0, 1, 2];
  const [table, slot, content] = [f.local(I64), f.local(I32), f.local(I32)];
  f.upTo(at, end, 8, () => {
    f.get(at).memory(MemoryOp.i64Load, TABLES).set(table);
    emitTies(f, at);
    f.get(pairs).op(Op.i32And).i32(ROOT_BYTES).op(Op.i32Mul).i32(ROOTS).op(Op.i32Add).tee(slot);
    emitSwaps(f.memory(MemoryOp.i32Load, LINE_UP), table);
    f.set(table);
    f.loop(() => {
      f.get(slot).memory(MemoryOp.i32Load).tee(content).i32(0).op(Op.i32GtS);
      f.when(() => {
        emitSwaps(f.get(content).memory(MemoryOp.i32Load), table);
        f.get(table).op(Op.i64Eq);
        // A branch, since most tests fail: the processor then starts on the next before this one has ended.
        f.when(() => f.get(content).i32(PASSED).op(Op.i32Add).set(slot).br(2));
        f.get(content).i32(FAILED).op(Op.i32Add).set(slot).br(1);
      });
    });
    f.get(content)
      .op(Op.i32Eqz)
      .when(() => f.i32(MISSING_SLOT).get(slot).memory(MemoryOp.i32Store).get(at).op(Op.return));
    f.get(at).i32(1).op(Op.i32ShrU).get(content).i32(-1).op(Op.i32Xor).memory(MemoryOp.i32Store, RESULTS);
  });
  return f.get(at);
}

function fillConstants(words: Int32Array): void {
  for (let upper = 1; upper < MAX_WORD_INPUTS; upper++) {
    for (let lower = 0; lower < upper; lower++) {
      const moving = [0, 1].map((word) => projectionWord(lower, word) & ~projectionWord(upper, word));
      words.set([...moving, (1 << upper) - (1 << lower)], SWAPS / 4 + 4 * (8 * upper + lower));
    }
  }
  const fields = (bits: number): number => (bits & 1) | ((bits & 2) << 9) | ((bits & 4) << 18);
  const weights = words.subarray(WEIGHTS / 4);
  for (let entry = 0; entry < 8 * 256; entry++) {
    if ((entry & 255) === 0) continue;
    const row = 8 * (entry >> 8) + lowestBit(entry);
    const rest = entry & (entry - 1);
    weights[2 * entry] = weights[2 * rest] + ROW_WEIGHTS[popcount(row)] * fields(row);
    weights[2 * entry + 1] = weights[2 * rest + 1] + ROW_WEIGHTS[popcount(row)] * fields(row >> 3);
  }
}

/** Tests that are tried in turn until one passes. What follows is asked for when it is first reached. */
interface Run {
  readonly tests: readonly number[];
  passed(index: number): Branch;
  failed(): Branch;
}

/** A part of the tree: a result, or a run of at least one test. */
export type Branch = number | Run;

let compiled: WebAssembly.Module | undefined;

export class WordKernel {
  private readonly memory: WebAssembly.Memory = createMemory(TESTS + TEST_BYTES * FIRST_TESTS);
  private words: Int32Array = new Int32Array(this.memory.buffer);
  private readonly walk: (at: number, end: number, pairs: number) => number;
  /** For each test in memory, the run that it belongs to, and the number of that run's first test. */
  private readonly owners: { readonly run: Run; readonly first: number }[] = [];

  /**
   * `root` gives the tree for the functions in which just these pairs of inputs weigh the same. A table's inputs are
   * reordered before it meets a tree, so results must not depend on their order.
   */
  constructor(
    private readonly inputs: number,
    private readonly root: (ties: number) => Branch,
  ) {
    compiled ??= compileModule([walkFunction()]);
    this.walk = instantiate<{ walk: WordKernel['walk'] }>(compiled, this.memory).walk;
    fillConstants(this.words);
  }

  /** The tree's result for each table. Each has two words, of which the second is 0 under six inputs. */
  run(tables: Int32Array): Int32Array {
    const results = new Int32Array(tables.length / 2);
    const pairs = pairBit(0, this.inputs) - 1;
    for (let first = 0; first < results.length; first += BATCH) {
      const count = Math.min(BATCH, results.length - first);
      this.words.set(tables.subarray(2 * first, 2 * (first + count)), TABLES / 4);
      for (let at = this.walk(0, 8 * count, pairs); at < 8 * count; at = this.walk(at, 8 * count, pairs)) {
        const slot = this.words[MISSING_SLOT];
        if (slot < TESTS) this.fillRoot(slot);
        else this.attach(slot, this.branchAt(slot));
      }
      results.set(this.words.subarray(RESULTS / 4, RESULTS / 4 + count), first);
    }
    return results;
  }

  private fillRoot(slot: number): void {
    const { swaps, ties } = lineUp(this.inputs, (slot - ROOTS) / ROOT_BYTES);
    const shared = ROOTS + ROOT_BYTES * ties;
    if (this.words[shared / 4] === 0) this.attach(shared, this.root(ties));
    this.words[slot / 4] = this.words[shared / 4];
    this.words[(slot + LINE_UP) / 4] = swaps;
  }

  private branchAt(slot: number): Branch {
    const test = Math.floor((slot - TESTS) / TEST_BYTES);
    const { run, first } = this.owners[test];
    return slot === TESTS + TEST_BYTES * test + FAILED ? run.failed() : run.passed(test - first);
  }

  private attach(to: number, branch: Branch): void {
    if (typeof branch === 'number') {
      this.words[to / 4] = ~branch;
      return;
    }
    const owner = { run: branch, first: this.owners.length };
    const needed = TESTS + TEST_BYTES * (owner.first + branch.tests.length);
    if (needed > this.words.byteLength) {
      growMemory(this.memory, 2 * needed);
      this.words = new Int32Array(this.memory.buffer);
    }
    let slot = to;
    for (const swaps of branch.tests) {
      const address = TESTS + TEST_BYTES * (this.owners.push(owner) - 1);
      this.words[slot / 4] = address;
      this.words[address / 4] = swaps;
      slot = address + FAILED;
    }
  }
}
