import { GatefoldError } from '../base/errors.js';
import { Aig, type Literal } from '../logic/aig.js';
import { tabulate } from '../logic/tabulate.js';
import type { TruthTable } from '../logic/truth-table.js';
import { gateLiteral } from './gate-logic.js';
import { faninsOf, GateKind, type Net, type Netlist, NO_NET } from './model.js';

/** A tree of gates, of which only the root is read from outside. A gate that joins no other is a network of one. */
export interface Network {
  /** The net that the root drives. */
  readonly output: Net;
  /** Ascending, and so with the root last. */
  readonly gates: readonly number[];
  /** The distinct nets that it reads from outside. */
  readonly inputs: readonly Net[];
  /** A lone gate with more inputs than the limit, or a gate of a memory. It has no table. */
  readonly opaque: boolean;
}

export const MAX_INPUT_LIMIT = 16;

const UNREAD = -1;
const SHARED = -2;

/** The nets that ports, registers and memories read. */
function observedNets({ outputs, registers, memories }: Netlist): Net[] {
  const writePorts = memories.flatMap((memory) => memory.writePorts);
  return [
    ...outputs.flatMap(({ net, dontCare }) => [net, dontCare]),
    ...registers.flatMap(({ d, clock, set, reset }) => [d, clock, set, reset]),
    ...writePorts.flatMap(({ address, data, enable, clock }) => [...address, ...data, ...enable, clock]),
  ].filter((net) => net !== NO_NET);
}

/** For each net, the one gate that reads it, or else UNREAD or SHARED. */
function soleReaders(netlist: Netlist): Int32Array {
  const { count, faninStart, fanins } = netlist.gates;
  const reader = new Int32Array(netlist.netCount).fill(UNREAD);
  for (let gate = 0; gate < count; gate++) {
    for (let pin = faninStart[gate]; pin < faninStart[gate + 1]; pin++) {
      const net = fanins[pin];
      reader[net] = reader[net] === UNREAD || reader[net] === gate ? gate : SHARED;
    }
  }
  for (const net of observedNets(netlist)) reader[net] = SHARED;
  return reader;
}

interface Tree extends Network {
  readonly gates: number[];
}

/** Joins a gate to as many of the trees below it as the limit allows, leaving out the widest first. */
function growTree(root: Tree, below: readonly Tree[], inputLimit: number): { tree: Tree; joined: readonly Tree[] } {
  const joined = below.toSorted((a, b) => a.inputs.length - b.inputs.length);
  for (; joined.length > 0; joined.pop()) {
    const inputs = new Set(root.inputs.flatMap((net) => joined.find(({ output }) => output === net)?.inputs ?? net));
    if (inputs.size > inputLimit) continue;
    // The longest list takes in the others, so that a long chain is not copied at every link.
    const [longest, ...others] = [...joined, root].map(({ gates }) => gates).sort((a, b) => b.length - a.length);
    for (const gates of others) for (const gate of gates) longest.push(gate);
    return { tree: { ...root, gates: longest, inputs: [...inputs] }, joined };
  }
  return { tree: root, joined };
}

/** Splits all the gates into fanout-free networks of at most `inputLimit` inputs, each listed after those it reads. */
export function fanoutFreeNetworks(netlist: Netlist, inputLimit: number): Network[] {
  if (!Number.isInteger(inputLimit) || inputLimit < 1 || inputLimit > MAX_INPUT_LIMIT) {
    throw new GatefoldError(`the input limit is a whole number from 1 to ${MAX_INPUT_LIMIT}, not ${inputLimit}`);
  }
  const { gates, driver } = netlist;
  const reader = soleReaders(netlist);
  /** By root gate; a tree that has joined another is gone. */
  const trees: (Tree | undefined)[] = [];
  for (let gate = 0; gate < gates.count; gate++) {
    const inputs = [...new Set(faninsOf(gates, gate))];
    const kind = gates.kind[gate];
    const opaque = inputs.length > inputLimit || kind === GateKind.MemoryRead || kind === GateKind.MemoryBit;
    const below = opaque ? [] : inputs.flatMap((net) => (reader[net] === gate ? (trees[driver[net]] ?? []) : []));
    const root = { output: gates.output[gate], gates: [gate], inputs, opaque };
    const joinable = below.filter((tree) => !tree.opaque);
    const { tree, joined } = growTree(root, joinable, inputLimit);
    for (const { output } of joined) trees[driver[output]] = undefined;
    trees.push(tree);
  }
  const networks = trees.filter((tree) => tree !== undefined);
  for (const network of networks) network.gates.sort((a, b) => a - b);
  return networks;
}

/** The function of a network that is not opaque. Input i of the table is `network.inputs[i]`. */
export function networkTable(netlist: Netlist, network: Network): TruthTable {
  const aig = new Aig(network.inputs.length + 2 * network.gates.length);
  const literals = new Map<Net, Literal>(network.inputs.map((net) => [net, aig.addInput()]));
  let literal = 0;
  for (const gate of network.gates) {
    const fanins = Array.from(faninsOf(netlist.gates, gate), (net) => literals.get(net) as Literal);
    literal = gateLiteral(aig, netlist, gate, fanins);
    literals.set(netlist.gates.output[gate], literal);
  }
  return tabulate(aig, [literal])[0];
}
