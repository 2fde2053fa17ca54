import type { LoopFacts } from '../graph/graph.js';
import { NONE } from './tokens.js';

/** The counter that bounds one run of a loop. */
export class Throttle {
  /** The iterations that have begun and not ended. */
  running = 1;
  /** The token of the predicate that waits to be admitted. */
  parked: number = NONE;

  constructor(
    readonly facts: LoopFacts,
    private bound: number,
  ) {}

  /** Whether the newest iteration may go on: fewer than `bound` earlier ones are still running. */
  get open(): boolean {
    return this.running <= this.bound;
  }

  /** Ends an iteration, and gives the token that may now go on, if any. */
  retire(): number {
    this.running--;
    return this.unpark();
  }

  /** Doubles the bound, and gives the parked token. */
  widen(): number {
    this.bound *= 2;
    return this.unpark();
  }

  private unpark(): number {
    const token = this.parked;
    this.parked = NONE;
    return token;
  }
}

/**
 * Of the loops that wait at their bounds, those to widen: the innermost among those whose bound is not binding.
 * Widening outer loops as well would multiply the frames in use.
 */
export function loopsToWiden<T extends { readonly facts: LoopFacts }>(stalled: readonly T[]): T[] {
  const soft = stalled.filter(({ facts }) => facts.limit !== 'given');
  const deepest = soft.reduce((most, { facts }) => Math.max(most, facts.depth), 0);
  return soft.filter(({ facts }) => facts.depth === deepest);
}

/** Records under small numbers, which fit in a frame or a token. Numbers are used again. */
export class Registry<T> {
  private readonly items: (T | undefined)[] = [];
  private readonly free: number[] = [];

  add(item: T): number {
    const id = this.free.pop() ?? this.items.length;
    this.items[id] = item;
    return id;
  }

  get(id: number): T {
    const item = this.items[id];
    if (item === undefined) throw new Error(`record ${id} is not in use`);
    return item;
  }

  remove(id: number): void {
    this.items[id] = undefined;
    this.free.push(id);
  }

  all(): T[] {
    return this.items.filter((item) => item !== undefined);
  }
}
