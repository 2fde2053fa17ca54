import type { Arguments } from './arguments.js';

/** The exit statuses that scripts rely on. */
export const Exit = { done: 0, no: 1, badInput: 2, undecided: 3 } as const;
export type ExitStatus = (typeof Exit)[keyof typeof Exit];

/** The status of a run made of several parts: bad input outranks undecided, which outranks no. */
export function worstOf(a: ExitStatus, b: ExitStatus): ExitStatus {
  const rank: readonly ExitStatus[] = [Exit.done, Exit.no, Exit.undecided, Exit.badInput];
  return rank.indexOf(a) > rank.indexOf(b) ? a : b;
}

export interface OptionSpec {
  readonly help: string;
  /** The placeholder for the option's value, such as `FILE`. An option without one is a flag. */
  readonly value?: string;
  readonly short?: string;
}

export type Options = Readonly<Record<string, OptionSpec>>;
export type JsonObject = Record<string, unknown>;

/**
 * One command. Each file of `commands/` exports one as `command`, and is found by its file name.
 * Its help is printed from these fields, and a test runs its examples.
 */
export interface Command {
  /** One line for the list of commands. */
  readonly summary: string;
  /** What follows the command's name, such as `FILE… [options]`. */
  readonly usage: string;
  readonly description?: string;
  readonly options: Options;
  /** Shell lines that work from the root of a clone. */
  readonly examples: readonly string[];
  run(args: Arguments): Promise<ExitStatus>;
  /** For a command that splits one input among shards: joins their results, given in shard order. */
  merge?(parts: readonly JsonObject[]): JsonObject;
  /** The status of a joined result, where the whole can show what no part does. */
  mergedStatus?(result: JsonObject): ExitStatus;
}

/** The options that every command accepts. */
const COMMON_OPTIONS: Options = {
  json: { help: 'print one JSON object for each input, on one line' },
  timeout: { value: 'SECONDS', help: 'bound a search; what is proved by then is still printed' },
  threads: { value: 'N', help: 'use at most N threads (default: one for each core)' },
  seed: { value: 'N', help: 'seed the random choices (default 1)' },
  shard: { value: 'I/N', help: 'do the I-th of N parts of the work, counted from 1; see `gatefold merge`' },
  help: { short: 'h', help: 'show this help' },
};

const REPORT_FILE: OptionSpec = { short: 'o', value: 'FILE', help: 'write the report to a file, as JSON for .json' };

/** The common options that a command does not define itself. Unless it has its own `-o`, that takes its report. */
export function commonOptionsOf({ options }: Command): Options {
  const writes = Object.values(options).some(({ short }) => short === 'o');
  const common = Object.entries({ ...(writes ? {} : { out: REPORT_FILE }), ...COMMON_OPTIONS });
  return Object.fromEntries(common.filter(([name]) => !(name in options)));
}
