import type { Json } from './json.js';
import type { Engine } from './machine.js';
import type { Runtime } from './runtime.js';
import { Class, type Profile, type ProfileRecorder, type StepProfile } from './statistics.js';

/** Processor cycles by what filled them. The first five are instructions. */
export type Mix = Readonly<Record<keyof typeof Class | 'idle', number>>;

export interface RunStatistics {
  /** Null on the ideal machine and on the idealised hybrid. */
  readonly pes: number | null;
  readonly latency: number | null;
  readonly instructions: number;
  /** On the ideal machine, the critical path. */
  readonly cycles: number;
  /** Instructions a cycle. */
  readonly parallelism: number;
  /** The share of processor cycles that were not idle. Null where `pes` is. */
  readonly utilisation: number | null;
  readonly mix: Mix;
  readonly peak: { readonly tokens: number; readonly frames: number; readonly deferredReads: number };
  /** What is in the machine now. After a compiled program has ended, there is nothing. */
  readonly leftover: { readonly tokens: number; readonly frames: number };
  readonly frames: number;
  readonly deferredReads: number;
  readonly heapWords: number;
  readonly network: {
    readonly messages: number;
    readonly hops: number;
    readonly blockedCycles: number;
    readonly stalledCycles: number;
  };
  /** Requests for frames, heap space and loop counters, and the cycles charged beyond the instructions that made them. */
  readonly management: { readonly requests: number; readonly cycles: number };
  /** Figures that only this machine has. */
  readonly details: Readonly<Record<string, number>>;
  readonly profile: Profile;
  /** Only from Monsoon in two-stack mode. */
  readonly steps?: StepProfile;
}

export interface RunResult extends RunStatistics {
  readonly result: Json;
}

export function measure(unbounded: boolean, engine: Engine, runtime: Runtime, profile: ProfileRecorder): RunStatistics {
  const { statistics, settings, tokens, frames } = runtime;
  const { instructions, mix } = statistics;
  const cycles = engine.cycle;
  const details = engine.details();
  const steps = engine.steps?.();
  const busy = instructions + mix[Class.bubble];
  const available = unbounded ? busy : Math.max(busy, cycles * settings.pes * (details.pipelines ?? 1));
  return {
    pes: unbounded ? null : settings.pes,
    latency: unbounded ? null : settings.latency,
    instructions,
    cycles,
    parallelism: instructions / Math.max(1, cycles),
    utilisation: unbounded ? null : busy / Math.max(1, available),
    mix: {
      identity: mix[Class.identity],
      arithmetic: mix[Class.arithmetic],
      fetch: mix[Class.fetch],
      store: mix[Class.store],
      other: mix[Class.other],
      bubble: mix[Class.bubble],
      idle: available - busy,
    },
    peak: { tokens: tokens.peak, frames: frames.peak, deferredReads: statistics.peakDeferred },
    leftover: { tokens: tokens.live + tokens.resting, frames: frames.live },
    frames: frames.allocated,
    deferredReads: statistics.deferrals,
    heapWords: runtime.heap.words,
    network: {
      messages: statistics.messages,
      hops: statistics.hops,
      blockedCycles: statistics.blocked,
      stalledCycles: statistics.stalled,
    },
    management: { requests: statistics.managerRequests, cycles: statistics.managerCycles },
    details,
    profile: profile.snapshot(instructions, frames.live),
    ...(steps && { steps }),
  };
}
