import { FALSE, TRUE } from '../aig.js';
import { type Edge, hashPair, NodeStore } from './node-store.js';

/** A cache entry is three operands and their result. */
const ENTRY_WORDS = 4;
const MAX_CACHE_WORDS: number = ENTRY_WORDS << 22;
/** A frame is three operands, whether to invert the result, the variable split on, and the low result once known. */
const FRAME_WORDS = 6;
const PENDING = -1;
/** In the cache, a cofactor's third operand is this, which is no edge. */
const COFACTOR = -1;
const STEPS_PER_POLL = 0x3ff;
const WORK_PER_POLL = 100;
const HARMLESS_GARBAGE = 50_000;

/**
 * Binary decision diagrams with complement edges: equal functions are equal edges, and `f ^ 1` is the complement.
 * Any operation may throw `BddOverflow`. They keep their own stack, so the number of variables has no limit.
 */
export class Bdd extends NodeStore {
  private cache: Int32Array = new Int32Array(ENTRY_WORDS * 128);
  private readonly frames: Int32Array = new Int32Array(FRAME_WORDS * (this.variables + 1));
  private steps = 0;
  private sizeWhenCollected = 0;

  and(f: Edge, g: Edge): Edge {
    return this.ite(f, g, FALSE);
  }

  or(f: Edge, g: Edge): Edge {
    return this.ite(f, TRUE, g);
  }

  xor(f: Edge, g: Edge): Edge {
    return this.ite(f, g ^ 1, g);
  }

  /** If `condition` then `whenTrue` else `whenFalse`. */
  ite(condition: Edge, whenTrue: Edge, whenFalse: Edge): Edge {
    const { frames } = this;
    let at = 0;
    let result = this.enterIte(at, condition, whenTrue, whenFalse);
    for (;;) {
      let value = 0;
      if (result !== PENDING) {
        if (at === 0) return result;
        at -= FRAME_WORDS;
        if (frames[at + 5] !== PENDING) {
          result = this.leave(at, result);
          continue;
        }
        frames[at + 5] = result;
        value = 1;
      }
      const variable = frames[at + 4];
      const f = this.branch(frames[at], variable, value);
      const g = this.branch(frames[at + 1], variable, value);
      const h = this.branch(frames[at + 2], variable, value);
      at += FRAME_WORDS;
      result = this.enterIte(at, f, g, h);
    }
  }

  /** The function with one variable fixed at 0 or 1. */
  cofactor(f: Edge, variable: number, value: number): Edge {
    return this.restrict(f, this.variable(variable) ^ value ^ 1);
  }

  /** The function with the variables of `cube`, a product of literals, fixed so that the product is true. */
  restrict(f: Edge, cube: Edge): Edge {
    const { frames } = this;
    let at = 0;
    let result = this.enterRestrict(at, f, cube);
    for (;;) {
      if (result === PENDING) {
        result = this.enterRestrict(at + FRAME_WORDS, this.low(frames[at]), frames[at + 1]);
        at += FRAME_WORDS;
      } else if (at === 0) return result;
      else if (frames[at - 1] === PENDING) {
        frames[at - 1] = result;
        result = this.enterRestrict(at, this.high(frames[at - FRAME_WORDS]), frames[at - FRAME_WORDS + 1]);
      } else {
        at -= FRAME_WORDS;
        result = this.leave(at, result);
      }
    }
  }

  /** The product of some literals, each twice a variable, plus one if it is inverted. No variable may repeat. */
  cube(literals: readonly number[]): Edge {
    const upwards = literals.toSorted((a, b) => this.levelOf[b >> 1] - this.levelOf[a >> 1]);
    let product = TRUE;
    for (const literal of upwards) {
      product = literal & 1 ? this.node(literal >> 1, product, FALSE) : this.node(literal >> 1, FALSE, product);
    }
    return product;
  }

  override collect(): void {
    super.collect();
    this.cache.fill(0);
    this.sizeWhenCollected = this.size;
  }

  /** Collects garbage if much may have gathered. Call it between operations, when all that matters is retained. */
  tidy(): void {
    const live = this.sizeWhenCollected;
    if (this.size - live > Math.min(live + HARMLESS_GARBAGE, (this.nodeLimit - live) / 4)) this.collect();
  }

  /** The result if it is at hand; otherwise PENDING, with a frame that holds the operands in their standard form. */
  private enterIte(at: number, condition: Edge, whenTrue: Edge, whenFalse: Edge): Edge {
    if (condition <= TRUE) return condition === TRUE ? whenTrue : whenFalse;
    let f = condition;
    let g = (whenTrue ^ f) <= 1 ? whenTrue ^ f ^ 1 : whenTrue;
    let h = (whenFalse ^ f) <= 1 ? whenFalse ^ f : whenFalse;
    if (g === h) return g;
    if ((g | h) <= TRUE) return f ^ h;
    if (g <= TRUE || (h > TRUE && (f & 1) === 1)) {
      const other = g;
      g = h;
      h = other;
      f ^= 1;
    }
    const inverted = h & 1;
    g ^= inverted;
    h ^= inverted;
    // AND and XOR commute, so they are cached with their operands in one order.
    if (h === FALSE && g < f) return this.enter(at, g, f, FALSE, inverted);
    if (g === (h ^ 1) && h < f) return this.enter(at, h, f ^ 1, f, inverted);
    return this.enter(at, f, g, h, inverted);
  }

  private enterRestrict(at: number, whole: Edge, wholeCube: Edge): Edge {
    let f = whole;
    let cube = wholeCube;
    while (f > TRUE && cube > TRUE) {
      if (this.level(f) < this.level(cube)) return this.enter(at, f & ~1, cube, COFACTOR, f & 1);
      const value = this.low(cube) === FALSE ? 1 : 0;
      f = this.branch(f, this.top(cube), value);
      cube = value ? this.high(cube) : this.low(cube);
    }
    return f;
  }

  private enter(at: number, f: Edge, g: Edge, h: Edge, inverted: number): Edge {
    const { cache, frames } = this;
    const slot = this.slotOf(f, g, h);
    if (cache[slot] === f && cache[slot + 1] === g && cache[slot + 2] === h) return cache[slot + 3] ^ inverted;
    if ((++this.steps & STEPS_PER_POLL) === 0) this.poll();
    frames[at] = f;
    frames[at + 1] = g;
    frames[at + 2] = h;
    frames[at + 3] = inverted;
    frames[at + 4] = this.variableAt[Math.min(this.level(f), this.level(g), this.level(h < 0 ? FALSE : h))];
    frames[at + 5] = PENDING;
    return PENDING;
  }

  private leave(at: number, high: Edge): Edge {
    const { frames } = this;
    const result = this.node(frames[at + 4], frames[at + 5], high);
    if (this.cache.length < this.nodes.length >> 1) this.growCache();
    const { cache } = this;
    const slot = this.slotOf(frames[at], frames[at + 1], frames[at + 2]);
    cache[slot] = frames[at];
    cache[slot + 1] = frames[at + 1];
    cache[slot + 2] = frames[at + 2];
    cache[slot + 3] = result;
    return result ^ frames[at + 3];
  }

  private slotOf(f: Edge, g: Edge, h: Edge): number {
    return (hashPair(f + Math.imul(h, 0x61c88647), g) << 2) & (this.cache.length - 1);
  }

  /** An operation can take many steps for each node that it makes, and then needs a cache that follows its steps. */
  private poll(): void {
    this.checkBudget(WORK_PER_POLL * this.slowdown);
    if (this.steps > 8 * this.cache.length && this.cache.length < 8 * this.nodes.length) this.growCache();
  }

  private growCache(): void {
    if (this.cache.length >= MAX_CACHE_WORDS) return;
    this.cache = new Int32Array(Math.min(MAX_CACHE_WORDS, 4 * this.cache.length));
    this.steps = 0;
  }
}
