/** The time that a search may take. A search polls it, and answers `undecided` once it is spent. */
export class Budget {
  /** Milliseconds since the epoch, so that a worker thread can share it. */
  readonly deadline: number;

  constructor(deadline: number = Number.POSITIVE_INFINITY) {
    this.deadline = deadline;
  }

  /** A budget of so many seconds from now; unlimited when they are not given. */
  static ofSeconds(seconds: number = Number.POSITIVE_INFINITY): Budget {
    return new Budget(Date.now() + seconds * 1000);
  }

  get spent(): boolean {
    return Date.now() >= this.deadline;
  }

  get secondsLeft(): number {
    return Math.max(0, (this.deadline - Date.now()) / 1000);
  }

  /** A part of this budget, which ends after `seconds` or with the whole. */
  atMost(seconds: number): Budget {
    return new Budget(Math.min(this.deadline, Date.now() + seconds * 1000));
  }
}

/** Hears that `done` of `total` steps are finished. */
export type Progress = (done: number, total: number) => void;

/** The options that every search takes. */
export interface SearchOptions {
  /** Seconds after which the search returns what it has proved. */
  readonly timeout?: number;
  /** Seeds the random choices, which change the route to an exact answer but not the answer. Default 1. */
  readonly seed?: number;
  readonly onProgress?: Progress;
}
