import { Random } from '../../base/random.js';
import type { LoopFacts } from '../graph/graph.js';
import { Alu } from './alu.js';
import { Fault } from './fault.js';
import { FramePool } from './frames.js';
import { Heap } from './heap.js';
import type { Activity } from './machine.js';
import { Memory } from './memory.js';
import type { Settings } from './settings.js';
import { Statistics } from './statistics.js';
import { TokenPool } from './tokens.js';
import { type Shape, Type } from './values.js';

/** Where `unbounded` loops start. Like every bound that the program does not give, it is widened at need. */
const WIDE_BOUND = 65_536;

/** The state and the policies that all machines have in common. */
export class Runtime {
  readonly memory: Memory = new Memory();
  readonly tokens: TokenPool = new TokenPool();
  readonly statistics: Statistics = new Statistics();
  readonly heap: Heap;
  readonly alu: Alu;
  readonly frames: FramePool;
  readonly random: Random;
  /** When set, a machine reports every token or instruction that it processes. */
  observer: ((activity: Activity) => void) | undefined;
  /** For each node, where its last call went. */
  private readonly turns: Int32Array;
  /** Each node deals its calls with a stride of its own, or those of neighbours would pile up on the same nodes. */
  private readonly strides: Int32Array;

  constructor(
    shapes: readonly Shape[],
    readonly settings: Settings,
  ) {
    const { run = 1, interleave = settings.pes } = settings.parameters;
    this.heap = new Heap(this.memory, shapes, settings.pes, { run, width: Math.min(interleave, settings.pes) });
    this.alu = new Alu(this.heap);
    this.frames = new FramePool(this.memory, settings.maxFrames);
    this.random = new Random(settings.seed);
    this.turns = Int32Array.from({ length: settings.pes }, (_, node) => node);
    this.strides = this.turns.map((node) => strideOf(node, settings.pes));
  }

  /** The node on which to run a call or a loop that node `from` starts. */
  place(from: number, loop?: LoopFacts): number {
    const { pes, placement } = this.settings;
    if (placement === 'local' || pes === 1 || loop?.stays) return from;
    if (placement === 'random') return this.random.below(pes);
    this.turns[from] = (this.turns[from] + this.strides[from]) % pes;
    return this.turns[from];
  }

  /** The node for iteration `number`, counted from 0, of a loop that is spread. The one before is on node `from`. */
  placeIteration(from: number, number: number): number {
    if (number % this.settings.parameters.initiations !== 0) return from;
    return this.settings.placement === 'cyclic' ? (from + 1) % this.settings.pes : this.place(from);
  }

  /** How many iterations of a loop may overlap, given the value that opened it. */
  boundOf({ limit, spread, heavy }: LoopFacts, type: Type, value: number): number {
    if (limit === 'unbounded') return WIDE_BOUND;
    if (limit === 'given' || limit === 'shared') {
      if (type === Type.int && value >= 1) return Math.min(value, 2 ** 30);
      throw new Fault(`a loop's bound must be a positive integer, not ${this.heap.describe(type, value)}`);
    }
    const { bound, pes, latency } = this.settings;
    const forLatency = pes === 1 ? 0 : Math.min(64, latency >> 3);
    return bound ?? forLatency + (spread || heavy ? Math.max(8, 2 * pes) : 4);
  }

  /** The block that a ready closure calls. */
  entryOf(closure: number): number {
    return this.heap.shapeAt(closure).closure?.block ?? -1;
  }
}

/** A step that has no factor in common with the number of nodes, so that it visits them all. */
function strideOf(node: number, nodes: number): number {
  const coprime = (a: number, b: number): boolean => (b === 0 ? a === 1 : coprime(b, a % b));
  let stride = node === 0 ? 1 : (Math.imul(node, 0x9e3779b1) >>> 8) % nodes;
  while (!coprime(nodes, stride)) stride++;
  return stride;
}
