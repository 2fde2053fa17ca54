import { GatefoldError } from '../../base/errors.js';
import { didYouMean } from '../../base/suggest.js';
import { withCommas } from '../../base/text.js';
import { TOKEN_ORDERS, type TokenOrder } from './tokens.js';

export const PLACEMENTS = ['cyclic', 'random', 'local'] as const;

export const SPREADS = ['auto', 'always', 'never'] as const;
export const PARTITIONS = ['dependence-sets', 'depth-first', 'instruction', 'single'] as const;
export const CALLS = ['tokens', 'structures'] as const;
export type Spread = (typeof SPREADS)[number];

/** How a machine is set up. */
export interface MachineOptions {
  /** Processors, from 1 to 1,024. Default 1. */
  readonly pes?: number;
  /** The cycles that a message takes between nodes. Default 1. */
  readonly latency?: number;
  /** How many iterations may overlap in a loop that gives no bound itself. By default it suits the machine. */
  readonly bound?: number;
  /** The order in which ready tokens are taken. By default it is the machine's own. */
  readonly order?: TokenOrder;
  /** Where calls go. Default `cyclic`. */
  readonly placement?: (typeof PLACEMENTS)[number];
  /** Whether a loop's iterations go to other processors. Default `auto`, which spreads where it is likely to pay. */
  readonly spread?: Spread;
  /** Seeds the random order and placement. Default 1. */
  readonly seed?: number;
  /** The most frames in use at once. Default 2,000,000. */
  readonly maxFrames?: number;
  /** The most cycles. Without it, a run stops after 150,000,000 instructions. */
  readonly maxCycles?: number;
  /** Values for the parameters that only this machine has. */
  readonly parameters?: Readonly<Record<string, number>>;
}

/** A whole number that tunes one machine. */
export interface Parameter {
  readonly help: string;
  readonly least: number;
  readonly most: number;
  readonly default: number;
}

/** The parameters of the heap's address map. It heeds those that a machine lists among its own. */
export const HEAP_PARAMETERS = {
  interleave: { help: 'the most nodes over which one structure is spread', least: 1, most: 1024, default: 1024 },
  run: { help: 'the consecutive words of a structure that go to one node', least: 1, most: 2 ** 20, default: 1 },
} as const;

/** The parameters of every machine that has processors and a network. */
export const NETWORK_PARAMETERS = {
  initiations: {
    help: 'the consecutive iterations of a spread loop that stay together',
    least: 1,
    most: 256,
    default: 1,
  },
  buffer: {
    help: 'the messages that may wait for each link of the network, or 0 for any number',
    least: 0,
    most: 1024,
    default: 0,
  },
} as const;

/** For the machines whose manager is not code that they run. */
export function managerParameter(cycles: number): Parameter {
  return { help: 'the cycles that a manager takes over each request', least: cycles, most: 1000, default: cycles };
}

export type Settings = MachineOptions & Required<Omit<MachineOptions, 'bound' | 'order' | 'maxCycles'>>;

export const RANGES = {
  pes: { least: 1, most: 1024 },
  latency: { least: 0, most: 1e9 },
  bound: { least: 1, most: 1e9 },
  maxFrames: { least: 1, most: 1e9 },
  maxCycles: { least: 1, most: Number.MAX_SAFE_INTEGER },
} as const;

function checkRange(name: string, value: number | undefined, { least, most }: Pick<Parameter, 'least' | 'most'>): void {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return;
  throw new GatefoldError(`${name} takes a whole number from ${least} to ${withCommas(most)}, not ${value}`);
}

export function checkChoice(name: string, value: string | undefined, choices: readonly string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new GatefoldError(`${name} takes one of ${choices.join(', ')}, not '${value}'`);
}

/** Checks the options, and fills in the defaults. */
export function settle(options: MachineOptions, known: Readonly<Record<string, Parameter>>): Settings {
  for (const name of Object.keys(RANGES) as (keyof typeof RANGES)[]) checkRange(name, options[name], RANGES[name]);
  checkChoice('order', options.order, TOKEN_ORDERS);
  checkChoice('placement', options.placement, PLACEMENTS);
  checkChoice('spread', options.spread, SPREADS);
  const parameters = Object.fromEntries(Object.entries(known).map(([name, parameter]) => [name, parameter.default]));
  for (const [name, value] of Object.entries(options.parameters ?? {})) {
    if (!Object.hasOwn(known, name)) {
      const names = Object.keys(known);
      throw new GatefoldError(`this machine has no parameter '${name}'`, {
        hint: didYouMean(name, names) ?? `it has ${names.join(', ') || 'none'}`,
      });
    }
    checkRange(name, value, known[name]);
    parameters[name] = value;
  }
  const { pes = 1, latency = 1, placement = 'cyclic', spread = 'auto', seed = 1, maxFrames = 2_000_000 } = options;
  return { ...options, pes, latency, placement, spread, seed, maxFrames, parameters };
}
