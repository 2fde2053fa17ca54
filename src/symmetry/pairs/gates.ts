import { type Aig, FALSE, type Literal } from '../../logic/aig.js';

/**
 * The logic under some literals with its multiplexers and XORs made whole again, which takes up to two thirds of the
 * nodes out of every walk. Each gate is `select ? high : low`, where `select` is never inverted. An AND has a
 * constant for one branch, and an XOR has complementary branches. Nodes keep their numbers in the graph.
 */
export class Gates {
  readonly select: Int32Array;
  readonly high: Int32Array;
  readonly low: Int32Array;
  /** The gates, in topological order. */
  readonly order: Int32Array;
  /** The gates that read node n are `fanouts[fanoutStart[n]]` up to `fanouts[fanoutStart[n + 1]]`, ascending. */
  readonly fanoutStart: Int32Array;
  readonly fanouts: Int32Array;

  constructor(
    private readonly aig: Aig,
    roots: readonly Literal[],
  ) {
    const { size } = aig;
    this.select = new Int32Array(size);
    this.high = new Int32Array(size);
    this.low = new Int32Array(size);
    const isRoot = new Uint8Array(size);
    for (const root of roots) isRoot[root >> 1] = 1;
    const start = new Int32Array(size + 1);
    const order = new Int32Array(size);
    let first = size;
    for (let node = size - 1; node > 0; node--) {
      if (!aig.isAnd(node) || start[node] + isRoot[node] === 0) continue;
      this.recognise(node);
      order[--first] = node;
      for (let k = 0; k < 3; k++) start[this.fanin(node, k)]++;
    }
    start[0] = 0;
    for (let node = 1; node <= size; node++) start[node] += start[node - 1];
    this.fanouts = new Int32Array(start[size]);
    for (let i = size - 1; i >= first; i--) {
      for (let k = 0; k < 3; k++) {
        const fanin = this.fanin(order[i], k);
        if (fanin !== 0) this.fanouts[--start[fanin]] = order[i];
      }
    }
    this.order = order.subarray(first);
    this.fanoutStart = start;
  }

  /** The node of a gate's select, high or low branch; 0 for a constant, and for the second branch of an XOR. */
  fanin(gate: number, k: number): number {
    if (k < 2) return (k === 0 ? this.select[gate] : this.high[gate]) >> 1;
    return this.low[gate] >> 1 === this.high[gate] >> 1 ? 0 : this.low[gate] >> 1;
  }

  private set(gate: number, select: Literal, high: Literal, low: Literal): void {
    this.select[gate] = select & ~1;
    this.high[gate] = select & 1 ? low : high;
    this.low[gate] = select & 1 ? high : low;
  }

  private recognise(node: number): void {
    const { fanin0, fanin1 } = this.aig;
    const x = fanin0[node];
    const y = fanin1[node];
    this.set(node, x, y, FALSE);
    if ((x & y & 1) === 0 || fanin0[x >> 1] < 0 || fanin0[y >> 1] < 0) return;
    const p = fanin0[x >> 1];
    const q = fanin1[x >> 1];
    const r = fanin0[y >> 1];
    const s = fanin1[y >> 1];
    if (p === (r ^ 1)) this.set(node, p, q ^ 1, s ^ 1);
    else if (p === (s ^ 1)) this.set(node, p, q ^ 1, r ^ 1);
    else if (q === (r ^ 1)) this.set(node, q, p ^ 1, s ^ 1);
    else if (q === (s ^ 1)) this.set(node, q, p ^ 1, r ^ 1);
  }
}
