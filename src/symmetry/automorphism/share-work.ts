import type { Budget, Progress, SearchOptions } from '../../base/budget.js';

const FIRST_WORK = 2_000_000;
const GROWTH = 4;

/** Does what it can within a budget, from the start each time, and says whether it has finished. */
export type Job = (budget: Budget) => Promise<boolean>;

/**
 * Runs jobs in rounds of growing work until all have finished, so that a hard one cannot starve the others. The last
 * one left gets all that remains. Every job runs at least once, if only on a spent budget.
 */
export async function shareWork(jobs: readonly Job[], budget: Budget, onProgress?: Progress): Promise<void> {
  let pending = jobs;
  let finished = 0;
  for (let work = FIRST_WORK; pending.length > 0; work *= GROWTH) {
    const unfinished: Job[] = [];
    for (const job of pending) {
      const isLast = finished === jobs.length - 1;
      if (await job(isLast ? budget : budget.part(work))) finished++;
      else if (!isLast) unfinished.push(job);
      onProgress?.(finished, jobs.length);
    }
    pending = budget.spent ? [] : unfinished;
  }
}

/** A budget as the options of a search that takes those. */
export function limitsOf({ secondsLeft, workLeft, stats }: Budget): SearchOptions {
  return { timeout: secondsLeft, work: Number.isFinite(workLeft) ? workLeft : undefined, stats };
}
