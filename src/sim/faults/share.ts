import type { FaultCode } from './list.js';
import type { Sites } from './sites.js';

/** Each part, and each thread of a part, gets about this many runs of neighbouring gates. */
const RUNS = 32;

/** Some of a circuit's faults: those of one of several parts, and of them those of one thread. Both count from 0. */
export interface Share {
  readonly part: number;
  readonly parts: number;
  readonly thread?: number;
  readonly threads?: number;
}

export const WHOLE: Share = { part: 0, parts: 1 };

function deal(items: readonly number[], hand: number, hands: number): number[] {
  const run = Math.ceil(items.length / (hands * RUNS));
  return items.filter((_, i) => Math.floor(i / run) % hands === hand);
}

/** The places in `codes` of a share's faults. Those of neighbouring gates stay together, since they share their work. */
export function indicesOf(share: Share, codes: readonly FaultCode[], sites: Sites): number[] {
  const { part, parts, thread = 0, threads = 1 } = share;
  const gates = codes.map((code) => sites.gateOf(code >> 1));
  const byGate = [...codes.keys()].sort((a, b) => gates[a] - gates[b]);
  return deal(deal(byGate, part, parts), thread, threads);
}
