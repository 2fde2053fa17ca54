import { identity } from '../../algebra/permutation.js';
import type { Budget, Progress } from '../../base/budget.js';

/**
 * Runs `count` jobs, each of which says whether it finished. Each gets an equal part of the time that is left, so one
 * hard job cannot starve the others; those that did not finish then share whatever remains.
 */
export async function shareTime(
  count: number,
  budget: Budget,
  onProgress: Progress | undefined,
  job: (index: number, share: Budget) => Promise<boolean>,
): Promise<void> {
  let pending = identity(count);
  let finished = 0;
  do {
    const unfinished: number[] = [];
    for (const [turn, index] of pending.entries()) {
      if (await job(index, budget.atMost(budget.secondsLeft / (pending.length - turn)))) finished++;
      else unfinished.push(index);
      onProgress?.(finished, count);
    }
    // Without a success, another pass would give each job no more time than it has just had.
    pending = unfinished.length < pending.length ? unfinished : [];
  } while (pending.length > 0 && !budget.spent);
}
