import { enlarged } from './memory.js';
import type { Statistics } from './statistics.js';

/** The links of a network. */
interface Topology {
  readonly links: number;
  /** Writes the links from one node to another into `path`, and returns their number. */
  route(from: number, to: number, path: Int32Array): number;
}

/** A binary n-cube, routed one dimension at a time from the lowest. Routers fill the corners that have no node. */
export function cube(nodes: number): Topology {
  const dimensions = Math.ceil(Math.log2(nodes));
  return {
    links: dimensions << dimensions,
    route(from, to, path): number {
      let hops = 0;
      for (let at = from, dimension = 0; at !== to; dimension++) {
        if (((at ^ to) >> dimension) & 1) {
          path[hops++] = at * dimensions + dimension;
          at ^= 1 << dimension;
        }
      }
      return hops;
    },
  };
}

/** Stages of 4×4 switches, each of which settles one base-4 digit of the destination. */
export function multistage(nodes: number): Topology {
  const stages = Math.ceil(Math.log2(nodes) / 2);
  const width = 4 ** stages;
  return {
    links: stages * width,
    route(from, to, path): number {
      for (let stage = 0, at = from; stage < stages; stage++) {
        const digit = 3 << (2 * stage);
        at = (at & ~digit) | (to & digit);
        path[stage] = stage * width + at;
      }
      return stages;
    },
  };
}

/** Tokens that are due at some node in some cycle: a binary heap, in which equals leave in the order of entry. */
export class Timetable {
  length = 0;
  private cycles: Float64Array = new Float64Array(64);
  private serials: Float64Array = new Float64Array(64);
  private nodes: Int32Array = new Int32Array(64);
  private tokens: Int32Array = new Int32Array(64);
  private added = 0;

  get firstCycle(): number {
    return this.length > 0 ? this.cycles[0] : Number.POSITIVE_INFINITY;
  }

  get firstNode(): number {
    return this.nodes[0];
  }

  add(cycle: number, node: number, token: number): void {
    if (this.length + 1 >= this.cycles.length) this.grow();
    let at = this.length++;
    for (; at > 0 && this.cycles[(at - 1) >> 1] > cycle; at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    this.cycles[at] = cycle;
    this.serials[at] = this.added++;
    this.nodes[at] = node;
    this.tokens[at] = token;
  }

  /** Removes the first entry, and gives its token. */
  pop(): number {
    const token = this.tokens[0];
    const last = --this.length;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && this.precedes(child + 1, child)) child++;
      if (this.precedes(last, child)) break;
      this.move(child, at);
      at = child;
    }
    this.move(last, at);
    return token;
  }

  /** The tokens that are due at a node, soonest first. */
  dueAt(node: number): { cycle: number; token: number }[] {
    const entries = Array.from({ length: this.length }, (_, at) => at).filter((at) => this.nodes[at] === node);
    entries.sort((a, b) => (this.precedes(a, b) ? -1 : 1));
    return entries.map((at) => ({ cycle: this.cycles[at], token: this.tokens[at] }));
  }

  private precedes(a: number, b: number): boolean {
    const { cycles } = this;
    return cycles[a] < cycles[b] || (cycles[a] === cycles[b] && this.serials[a] < this.serials[b]);
  }

  private move(from: number, to: number): void {
    this.cycles[to] = this.cycles[from];
    this.serials[to] = this.serials[from];
    this.nodes[to] = this.nodes[from];
    this.tokens[to] = this.tokens[from];
  }

  private grow(): void {
    const length = 2 * this.cycles.length;
    this.cycles = enlarged(this.cycles, length);
    this.serials = enlarged(this.serials, length);
    this.nodes = enlarged(this.nodes, length);
    this.tokens = enlarged(this.tokens, length);
  }
}

export interface NetworkOptions {
  /** Cycles for each hop after the first. */
  readonly hop?: number;
  /** The messages that may wait for each link, or 0 for any number. */
  readonly buffer?: number;
}

/**
 * Times messages. Each takes the latency, and waits its turn on links that carry one message a cycle. Where buffers
 * are finite, a message keeps its place at one link until there is room at the next, so a jam spreads back to the senders.
 */
export class Network {
  readonly buffer: number;
  /** The cycle in which the latest message found room to leave its sender. */
  entered = 0;
  private readonly hopCycles: number;
  private readonly freeAt: Float64Array;
  /** For each link, a ring with the cycle from which each place of its buffer is free, and the place to fill next. */
  private readonly roomAt: Float64Array;
  private readonly nextPlace: Int32Array;
  private readonly path: Int32Array = new Int32Array(16);

  constructor(
    private readonly topology: Topology,
    private readonly latency: number,
    readonly statistics: Statistics,
    { hop = 0, buffer = 0 }: NetworkOptions = {},
  ) {
    this.hopCycles = hop;
    this.buffer = buffer;
    this.freeAt = new Float64Array(topology.links);
    this.roomAt = new Float64Array(topology.links * buffer);
    this.nextPlace = new Int32Array(buffer > 0 ? topology.links : 0);
  }

  /** The cycle in which a message sent in cycle `now` can be used. Between two nodes, messages keep their order. */
  arrival(from: number, to: number, now: number): number {
    const { freeAt, path, statistics, buffer } = this;
    const hops = this.topology.route(from, to, path);
    let cycle = buffer > 0 ? Math.max(now, this.roomFrom(path[0])) : now;
    this.entered = cycle;
    for (let hop = 0; hop < hops; hop++) {
      const link = path[hop];
      if (freeAt[link] > cycle) cycle = freeAt[link];
      if (buffer > 0) {
        if (hop + 1 < hops) cycle = Math.max(cycle, this.roomFrom(path[hop + 1]));
        this.roomAt[link * buffer + this.nextPlace[link]] = cycle + 1;
        this.nextPlace[link] = (this.nextPlace[link] + 1) % buffer;
      }
      freeAt[link] = cycle + 1;
    }
    statistics.messages++;
    statistics.hops += hops;
    statistics.blocked += cycle - now;
    return cycle + 1 + this.latency + (hops - 1) * this.hopCycles;
  }

  private roomFrom(link: number): number {
    return this.roomAt[link * this.buffer + this.nextPlace[link]];
  }
}
