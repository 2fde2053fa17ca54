import { Statistics } from './statistics.js';

/** Engines count their steps so that a unit of work takes about a microsecond. */
export const WORK_PER_SECOND = 1e6;

/**
 * The time and the work that a search may take. A search polls it, and answers `undecided` once it is spent.
 * Engines share out work, never time, so the clock can stop a search but does not steer it.
 */
export class Budget {
  constructor(
    /** Milliseconds since the epoch, so that a worker thread can share it. */
    readonly deadline: number = Number.POSITIVE_INFINITY,
    /** The value of `stats.work` at which this budget ends. */
    readonly workLimit: number = Number.POSITIVE_INFINITY,
    readonly stats: Statistics = new Statistics(),
  ) {}

  /** A budget of so many seconds from now; unlimited when they are not given. */
  static ofSeconds(seconds: number = Number.POSITIVE_INFINITY): Budget {
    return new Budget(Date.now() + seconds * 1000);
  }

  /** The budget that a search's options ask for. */
  static of({ timeout = Infinity, work = Infinity, stats = new Statistics() }: SearchOptions): Budget {
    return new Budget(Date.now() + timeout * 1000, stats.work + work, stats);
  }

  get spent(): boolean {
    return this.stats.work >= this.workLimit || Date.now() >= this.deadline;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - Date.now()) / 1000);
  }

  get workLeft(): number {
    return Math.max(0, this.workLimit - this.stats.work);
  }

  /** Counts work done, against this budget and every budget that it is a part of. */
  charge(work: number): void {
    this.stats.work += work;
  }

  /** A part of this budget, which ends after so much more work or with the whole. */
  part(work: number): Budget {
    return new Budget(this.deadline, Math.min(this.workLimit, this.stats.work + work), this.stats);
  }
}

/** Hears that `done` of `total` steps are finished. */
export type Progress = (done: number, total: number) => void;

/** The options that every search takes. */
export interface SearchOptions {
  /** Seconds after which the search returns what it has proved. */
  readonly timeout?: number;
  /** Units of work after which it does the same. Unlike `timeout`, this stops at the same point on every machine. */
  readonly work?: number;
  /** Seeds the random choices, which change the route to an exact answer but not the answer. Default 1. */
  readonly seed?: number;
  readonly onProgress?: Progress;
  /** Receives the time, work and results of each engine. */
  readonly stats?: Statistics;
}
