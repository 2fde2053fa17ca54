import { WasmFunction } from '../wasm/function.js';
import { compileModule, createMemory, growMemory, instantiate } from '../wasm/module.js';
import { I32, MemoryOp, Op, V128 } from '../wasm/opcodes.js';
import type { Aig, Literal } from './aig.js';

interface Kernel {
  evaluate(program: number, programEnd: number, rowBytes: number): void;
}

/** A step is five words: the result's address, then each fanin's address and inversion mask. */
const STEP_WORDS = 5;
const WORDS_PER_WORK = 4000;
const STEP_COST_IN_WORDS = 12;
let compiled: WebAssembly.Module | undefined;

/** The work of evaluating so many nodes on rows of so many words. */
export function simulationWork(nodes: number, words: number): number {
  return 1 + (nodes * (words + STEP_COST_IN_WORDS)) / WORDS_PER_WORK;
}

function evaluateKernel(): WasmFunction {
  const f = new WasmFunction('evaluate', [I32, I32, I32]);
  const [step, end, rowBytes] = [0, 1, 2];
  const [result, resultEnd, a, b] = [f.local(I32), f.local(I32), f.local(I32), f.local(I32)];
  const [invertA, invertB] = [f.local(V128), f.local(V128)];
  return f.upTo(step, end, 4 * STEP_WORDS, () => {
    f.get(step).memory(MemoryOp.i32Load).tee(result).get(rowBytes).op(Op.i32Add).set(resultEnd);
    f.get(step).memory(MemoryOp.i32Load, 4).set(a).get(step).memory(MemoryOp.v128Load32Splat, 8).set(invertA);
    f.get(step).memory(MemoryOp.i32Load, 12).set(b).get(step).memory(MemoryOp.v128Load32Splat, 16).set(invertB);
    f.upTo(result, resultEnd, 16, () => {
      f.get(result).get(a).memory(MemoryOp.v128Load).get(invertA).op(Op.v128Xor);
      f.get(b).memory(MemoryOp.v128Load).get(invertB).op(Op.v128Xor).op(Op.v128And).memory(MemoryOp.v128Store);
      f.increase(a, 16).increase(b, 16);
    });
  });
}

/**
 * Evaluates a graph on many patterns at once with WebAssembly SIMD. Each node has a row of `words` 32-bit words,
 * one bit for each pattern. A WebAssembly memory is slow to create, so `load` one evaluator with graph after graph.
 */
export class SimdEvaluator {
  /** Row after row; the row of a node starts at `node * words`. */
  values: Int32Array = new Int32Array(0);
  words = 0;
  private inputs: readonly Literal[] = [];
  private programStart = 0;
  private programEnd = 0;
  private readonly memory: WebAssembly.Memory = createMemory(0);
  private readonly kernel: Kernel;

  constructor() {
    compiled ??= compileModule([evaluateKernel()]);
    this.kernel = instantiate<Kernel>(compiled, this.memory);
  }

  /** Takes the graph as it stands now, with rows of at least `words` words. Input rows are left unset. */
  load(aig: Aig, words: number): this {
    this.words = Math.ceil(words / 4) * 4;
    this.inputs = aig.inputs;
    const rowBytes = 4 * this.words;
    this.programStart = aig.size * rowBytes;
    this.programEnd = this.programStart + 4 * STEP_WORDS * aig.andCount;
    growMemory(this.memory, this.programEnd);
    this.values = new Int32Array(this.memory.buffer, 0, aig.size * this.words).fill(0, 0, this.words);
    const program = new Int32Array(this.memory.buffer, this.programStart, STEP_WORDS * aig.andCount);
    const { fanin0, fanin1 } = aig;
    for (let node = 1, at = 0; node < aig.size; node++) {
      if (fanin0[node] < 0) continue;
      program[at++] = node * rowBytes;
      program[at++] = (fanin0[node] >> 1) * rowBytes;
      program[at++] = -(fanin0[node] & 1);
      program[at++] = (fanin1[node] >> 1) * rowBytes;
      program[at++] = -(fanin1[node] & 1);
    }
    return this;
  }

  /** The row of an input, to be filled before `run`. */
  input(position: number): Int32Array {
    const start = (this.inputs[position] >> 1) * this.words;
    return this.values.subarray(start, start + this.words);
  }

  run(): void {
    this.kernel.evaluate(this.programStart, this.programEnd, 4 * this.words);
  }

  /** The work of one `run`, for the caller to charge. */
  get work(): number {
    return simulationWork(this.values.length / this.words, this.words);
  }

  /** The index of the first word of a literal's row that is not zero, or -1. */
  firstWordWithOne(literal: Literal): number {
    const { values, words } = this;
    const start = (literal >> 1) * words;
    const zero = -(literal & 1) | 0;
    for (let index = 0; index < words; index++) if (values[start + index] !== zero) return index;
    return -1;
  }

  /** One word of a literal's row. */
  word(literal: Literal, index: number): number {
    return this.values[(literal >> 1) * this.words + index] ^ -(literal & 1);
  }
}
