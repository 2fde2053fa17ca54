/** What one engine of a search has cost, and what it has settled. */
export interface EngineStatistics {
  calls: number;
  /** Time and work leave out those of the engines that this one called. */
  seconds: number;
  work: number;
  proved: number;
  refuted: number;
}

/** For each engine, by name, in the order of first use. */
export type StatisticsTable = Record<string, EngineStatistics>;

/** The running account of a search. A `Budget` and all its parts share one. */
export class Statistics {
  /** All the work charged so far. */
  work = 0;
  readonly engines: StatisticsTable = {};
  private booked = { seconds: 0, work: 0 };

  /** The row of an engine, whose `proved` and `refuted` the engine raises itself. */
  of(engine: string): EngineStatistics {
    this.engines[engine] ??= { calls: 0, seconds: 0, work: 0, proved: 0, refuted: 0 };
    return this.engines[engine];
  }

  /** Runs one call of an engine, and books its time and work. */
  measure<T>(engine: string, run: () => T): T {
    const stop = this.start(engine);
    try {
      return run();
    } finally {
      stop();
    }
  }

  /** Like `measure`, for a call that awaits: it lasts until the result is called. Calls may nest but not overlap. */
  start(engine: string): () => void {
    const row = this.of(engine);
    const seconds = performance.now() / 1000 - this.booked.seconds;
    const work = this.work - this.booked.work;
    return () => {
      const ownSeconds = performance.now() / 1000 - this.booked.seconds - seconds;
      const ownWork = this.work - this.booked.work - work;
      row.calls++;
      row.seconds += ownSeconds;
      row.work += ownWork;
      this.booked.seconds += ownSeconds;
      this.booked.work += ownWork;
    };
  }

  /** Adds the account of another thread or shard. */
  add(table: StatisticsTable): void {
    for (const [engine, other] of Object.entries(table)) {
      const row = this.of(engine);
      for (const field of ['calls', 'seconds', 'work', 'proved', 'refuted'] as const) row[field] += other[field];
    }
  }
}
