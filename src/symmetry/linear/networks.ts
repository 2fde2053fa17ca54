// Symmetries of a whole circuit, counted over its fanout-free networks.
import { shrinkTo, supportOf, type TruthTable } from '../../logic/truth-table.js';
import { fanoutFreeNetworks, networkTable } from '../../netlist/fanout-free.js';
import type { Net, Netlist } from '../../netlist/model.js';
import { describeFactorisation, type LinearOutput } from './factor-outputs.js';
import { factorGreedily } from './factor-table.js';
import type { SymmetryCounts } from './hyperlinear.js';
import type { NamedTable } from './narrow-outputs.js';
import { type SuperKind, type SuperOutput, superSymmetriesOf } from './super.js';

export interface NetworkOptions {
  /** The most inputs of a network, from 1 to 16. Default 8. */
  readonly inputLimit?: number;
  /** Also give the result for each network, named by the net that it drives. */
  readonly list?: boolean;
}

export interface Partition {
  readonly inputLimit: number;
  /** The networks of two or more gates. */
  readonly networks: number;
  /** The gates that are in none of them. */
  readonly gates: number;
  /** Those lone gates that were not analysed, being wider than the limit or part of a memory. */
  readonly skipped: number;
}

export interface NetworkSymmetries extends Partition {
  /** Within the networks. */
  readonly counts: SymmetryCounts;
  /** Within the lone gates. */
  readonly gateCounts: SymmetryCounts;
  readonly outputs?: readonly LinearOutput[];
}

export type SuperCounts = Readonly<Record<keyof SuperKind, number>>;

/** Counted over the networks and the lone gates. */
export interface NetworkSuperSymmetries extends Partition {
  readonly H: SuperCounts;
  readonly V: SuperCounts;
  readonly outputs?: readonly SuperOutput[];
}

export const DEFAULT_INPUT_LIMIT = 8;

type NetworkFunction = NamedTable<TruthTable>;

/** Gives `visit` the function of each network over its support. Logic that the user did not write is not counted. */
function visitNetworks(
  netlist: Netlist,
  options: NetworkOptions,
  visit: (f: NetworkFunction, lone: boolean) => void,
): Partition {
  const { inputLimit = DEFAULT_INPUT_LIMIT } = options;
  const partition = { inputLimit, networks: 0, gates: 0, skipped: 0 };
  const portNames = new Map([...netlist.outputs, ...netlist.inputs].map(({ net, name }) => [net, name]));
  const nameOf = (net: Net): string => portNames.get(net) ?? netlist.netName(net) ?? `#${net}`;
  for (const network of fanoutFreeNetworks(netlist, inputLimit)) {
    const written = network.gates.filter((gate) => !netlist.gates.implied[gate]).length;
    if (written === 0) continue;
    partition[written === 1 ? 'gates' : 'networks']++;
    if (network.opaque) {
      partition.skipped++;
      continue;
    }
    const whole = networkTable(netlist, network);
    const support = supportOf(whole);
    const inputs = support.map((input) => nameOf(network.inputs[input]));
    visit({ name: nameOf(network.output), inputs, table: shrinkTo(whole, support) }, written === 1);
  }
  return partition;
}

/** A circuit has few different small functions, and each many times. */
function rememberingSmall<Result>(analyse: (f: NetworkFunction) => Result): (f: NetworkFunction) => Result {
  const known = new Map<number, Result>();
  return (f) => {
    const { inputs, words } = f.table;
    if (inputs > 5) return analyse(f);
    const key = 8 * words[0] + inputs;
    if (!known.has(key)) known.set(key, analyse(f));
    return known.get(key) as Result;
  };
}

function addTo<Key extends string>(sums: Record<Key, number>, counts: Readonly<Record<Key, number>>): void {
  for (const key in sums) sums[key] += counts[key];
}

/** Runs the hyperlinear algorithm on each fanout-free network, and counts the four kinds of symmetry that it finds. */
export function countNetworkSymmetries(netlist: Netlist, options: NetworkOptions = {}): NetworkSymmetries {
  const counts = { ordinary: 0, skew: 0, conjugate: 0, skewConjugate: 0 };
  const gateCounts = { ...counts };
  const outputs: LinearOutput[] = [];
  const factor = rememberingSmall(({ table }) => factorGreedily(table));
  const partition = visitNetworks(netlist, options, (f, lone) => {
    const factored = factor(f);
    addTo(lone ? gateCounts : counts, factored.counts);
    if (options.list && !lone) outputs.push(describeFactorisation(f, factored));
  });
  return { ...partition, counts, gateCounts, outputs: options.list ? outputs : undefined };
}

function superCounts({ total, pairs, subSymmetries, subPairs }: SuperKind): SuperCounts {
  const sum = (items: readonly { count: number }[]): number => items.reduce((all, { count }) => all + count, 0);
  return { total: Number(total), pairs: pairs.length, subSymmetries: sum(subSymmetries), subPairs: sum(subPairs) };
}

/** Counts the super symmetries of each fanout-free network and lone gate. */
export function countNetworkSuperSymmetries(netlist: Netlist, options: NetworkOptions = {}): NetworkSuperSymmetries {
  const H = { total: 0, pairs: 0, subSymmetries: 0, subPairs: 0 };
  const V = { ...H };
  const outputs: SuperOutput[] = [];
  const analyse = options.list ? superSymmetriesOf : rememberingSmall(superSymmetriesOf);
  const partition = visitNetworks(netlist, options, (f) => {
    const found = analyse(f);
    addTo(H, superCounts(found.H));
    addTo(V, superCounts(found.V));
    if (options.list) outputs.push(found);
  });
  return { ...partition, H, V, outputs: options.list ? outputs : undefined };
}
