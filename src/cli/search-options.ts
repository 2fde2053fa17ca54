import { type SearchOptions, WORK_PER_SECOND } from '../base/budget.js';
import { Statistics } from '../base/statistics.js';
import type { Arguments } from './arguments.js';
import type { Options } from './command.js';
import { DEFAULT_TIMEOUT } from './default-timeout.js';

/** The options of a command that proves things. */
export const SEARCH_OPTIONS: Options = {
  work: { value: 'N', help: 'bound a search by work, about a second a unit, so that the run can be repeated' },
  stats: { help: 'report the time and the results of each engine' },
};

/** The limits of one search. Call it for each input, and give its `stats` to that input's `Outcome`. */
export function searchOptions(args: Arguments): SearchOptions {
  const work = args.number('work');
  return {
    timeout: args.timeout ?? (work === undefined ? DEFAULT_TIMEOUT : undefined),
    work: work === undefined ? undefined : work * WORK_PER_SECOND,
    seed: args.seed,
    stats: args.flag('stats') ? new Statistics() : undefined,
  };
}
