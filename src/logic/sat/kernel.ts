// Binds the WebAssembly that is compiled from kernels/prove.
import { Budget } from '../../base/budget.js';
import { BASE64 } from '../../wasm/compiled/prove.js';
import { compileBase64 } from '../../wasm/module.js';
import type { Aig, Literal } from '../aig.js';

/** The kernel's source describes each function. */
interface Exports {
  readonly memory: WebAssembly.Memory;
  reset(seed: number, expectedNodes: number): void;
  truncate(size: number): void;
  prepareRequest(length: number): number;
  addNode(fanin0: number, fanin1: number): void;
  addNodes(): void;
  takeTicks(): number;
  modelList(): number;
  coreList(): number;
  countList(): number;
  configureSolver(firstWindow: number, justifying: number, recycleVariables: number, recycleQueries: number): void;
  resetSolver(): void;
  constrain(): void;
  setPhases(): void;
  solve(conflicts: number, maxWindow: number, random: number): number;
  resetFraig(randomBlocks: number, megabytes: number, expectedNodes: number): void;
  configureFraig(
    conflicts: number,
    maxWindow: number,
    patience: number,
    cutLeaves: number,
    candidates: number,
    neighbours: number,
  ): void;
  admitBelow(size: number): void;
  mergeNewest(): Literal;
  lookAlike(a: Literal, b: Literal): number;
  findWitness(literal: Literal): number;
  compareBySat(a: Literal, b: Literal, conflicts: number, maxWindow: number): number;
  addPattern(): void;
}

const TICKS_PER_WORK = 75;
/** An instance is slow to make, so a few small ones are kept for the next caller. */
const MAX_SPARES = 4;
const MAX_SPARE_BYTES: number = 2 ** 27;

let compiled: WebAssembly.Module | undefined;
const spares: Kernel[] = [];

/** A limit as the kernel takes it, where the largest value stands for none. */
export function kernelLimit(limit: number = Number.POSITIVE_INFINITY): number {
  return Math.min(Math.floor(limit), 2 ** 30);
}

/** One instance of the kernel, with its copy of a graph. */
export class Kernel {
  readonly calls: Exports;
  budget: Budget = new Budget();
  /** The number of nodes that the kernel has. */
  size = 0;
  private truncations = 0;
  private words: Int32Array = new Int32Array(0);

  private constructor() {
    compiled ??= compileBase64(BASE64);
    const charge = (ticks: number): boolean => {
      this.budget.charge(ticks / TICKS_PER_WORK);
      return this.budget.spent;
    };
    this.calls = new WebAssembly.Instance(compiled, { host: { charge } }).exports as unknown as Exports;
  }

  /** An instance that holds no node. */
  static acquire(seed: number, expectedNodes: number): Kernel {
    const kernel = spares.pop() ?? new Kernel();
    kernel.calls.reset(seed, expectedNodes + 1);
    kernel.size = kernel.truncations = 0;
    return kernel;
  }

  release(): void {
    if (spares.length < MAX_SPARES && this.calls.memory.buffer.byteLength <= MAX_SPARE_BYTES) spares.push(this);
  }

  /** Brings the copy up to date with the graph. Returns how many of the nodes that it had are still there. */
  follow(aig: Aig): number {
    if (aig.truncations !== this.truncations) {
      this.size = Math.min(this.size, aig.leastSizeSince(this.truncations));
      this.truncations = aig.truncations;
      this.calls.truncate(this.size);
    }
    const kept = this.size;
    const added = aig.size - kept;
    if (added === 1) this.calls.addNode(aig.fanin0[kept], aig.fanin1[kept]);
    else if (added > 1) {
      const at = this.calls.prepareRequest(2 * added) >>> 2;
      this.memory().set(aig.fanin0.subarray(kept, aig.size), at);
      this.memory().set(aig.fanin1.subarray(kept, aig.size), at + added);
      this.calls.addNodes();
    }
    this.size = aig.size;
    return kept;
  }

  /** Passes a list to the next call. */
  request(list: ArrayLike<number>): void {
    const at = this.calls.prepareRequest(list.length) >>> 2;
    const words = this.memory();
    for (let i = 0; i < list.length; i++) words[at + i] = list[i];
  }

  /** A copy of the kernel's list at this address. */
  read(list: number): Int32Array {
    const words = this.memory();
    const start = words[list >>> 2] >>> 2;
    return words.slice(start, start + words[(list >>> 2) + 1]);
  }

  /** Charges the work that the kernel has not yet reported. */
  settle(): void {
    this.budget.charge(this.calls.takeTicks() / TICKS_PER_WORK);
  }

  /** Growing the memory empties every view of it. */
  private memory(): Int32Array {
    if (this.words.length === 0) this.words = new Int32Array(this.calls.memory.buffer);
    return this.words;
  }
}
