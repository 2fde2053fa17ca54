import { Fault } from '../runtime/fault.js';
import { type Bounds, extent, type Heap } from '../runtime/heap.js';
import { Presence } from '../runtime/memory.js';
import { Builtin, type Literal, Type } from '../runtime/values.js';

interface Counted {
  count: number;
  readonly length: number;
  /** The smash that names the structure, which ends with it. */
  readonly smash?: number;
  readonly isLinkage: boolean;
}

/** No cell of a live structure is ever in this state. */
const RECLAIMED = Presence.waiting;

/** Structures with reference counts (Arvind et al., Appendix A). At zero, the storage serves the next of its length. */
export class CountedStorage {
  reclaimedWords = 0;
  private readonly live: Map<number, Counted> = new Map();
  private readonly free: Map<number, number[]> = new Map();
  private readonly freeSmashes: number[] = [];

  constructor(private readonly heap: Heap) {}

  /** An empty array with one reference. */
  allocate(shape: Builtin, bounds: Bounds, facts: Partial<Counted> = {}): number {
    const { heap } = this;
    const length = extent(bounds);
    const reused = this.free.get(length)?.pop();
    const pointer = reused ?? heap.createArray(shape, [bounds]);
    if (reused !== undefined) {
      heap.memory.write(pointer, Type.header, shape);
      heap.setBounds(pointer, 0, bounds);
      heap.memory.presence.fill(Presence.empty, pointer + 3, pointer + 3 + length);
    }
    this.live.set(pointer, { count: 1, length, isLinkage: false, ...facts });
    return pointer;
  }

  /** The smash of two new structures, for a call's arguments and its results. Caller and callee each count for one. */
  allocateLinkage([args, results]: readonly number[]): number {
    const smash = this.freeSmashes.pop() ?? this.heap.create(Builtin.pair);
    const structure = (length: number, facts: Partial<Counted>): Literal => ({
      type: Type.pointer,
      value: this.allocate(Builtin.iArray, { lower: 0, upper: length - 1 }, { count: 2, isLinkage: true, ...facts }),
    });
    return this.fill(smash, structure(args, { smash }), structure(results, {}));
  }

  /** Two values as one. */
  compress(first: Literal, second: Literal): number {
    return this.fill(this.heap.create(Builtin.pair), first, second);
  }

  count(type: Type, pointer: number, change: 1 | -1): void {
    const structure = type === Type.pointer ? this.live.get(pointer) : undefined;
    if (!structure) {
      const what = this.heap.describe(type, pointer);
      throw new Fault(
        `${what} has no reference count`,
        "it is reclaimed already, or no 'allocate' or 'invoke' made it",
      );
    }
    structure.count += change;
    if (structure.count === 0) this.reclaim(pointer, structure);
  }

  /** Catches a request that comes too late, unless the storage is in use again. */
  check(cell: number): void {
    if (this.heap.memory.presence[cell] === RECLAIMED) {
      throw new Fault('this structure has been reclaimed', 'a decrement must wait until every access has been served');
    }
  }

  isLinkage(cell: number): boolean {
    return this.live.get(this.heap.headerOf(cell))?.isLinkage ?? false;
  }

  private fill(smash: number, ...parts: Literal[]): number {
    for (const [i, { type, value }] of parts.entries()) this.heap.memory.write(smash + 1 + i, type, value);
    return smash;
  }

  private reclaim(pointer: number, { length, smash }: Counted): void {
    const { presence } = this.heap.memory;
    for (let cell = pointer + 3; cell < pointer + 3 + length; cell++) {
      if (presence[cell] === Presence.deferred) {
        throw new Fault(`this reclaims a structure while a read waits at ${this.heap.describeCell(cell)}`);
      }
      presence[cell] = RECLAIMED;
    }
    this.live.delete(pointer);
    const free = this.free.get(length) ?? [];
    this.free.set(length, free);
    free.push(pointer);
    if (smash !== undefined) this.freeSmashes.push(smash);
    this.reclaimedWords += 3 + length;
  }
}
