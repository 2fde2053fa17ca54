import { didYouMean } from '../../../base/suggest.js';
import { counted } from '../../../base/text.js';
import type { Connection } from '../../../netlist/model.js';
import { type Log, Mistake, mistake } from '../../../rom/syntax/log.js';
import type { CircuitNetwork, FhdlGate, FhdlNet, Network } from '../model.js';
import type { Networks } from '../networks/read.js';
import { ARITHMETIC_TYPES } from './arithmetic.js';
import { BASIC_TYPES, groupedType } from './basic.js';
import { machineType } from './machine.js';
import { SELECTION_TYPES } from './selection.js';
import { type GateType, plainName, type Site } from './site.js';
import { STATE_TYPES } from './state.js';
import { plaType, ramType, romType } from './tables.js';

const BUILT_IN: ReadonlyMap<string, GateType> = new Map(
  Object.entries({ ...BASIC_TYPES, ...STATE_TYPES, ...SELECTION_TYPES, ...ARITHMETIC_TYPES, ram: ramType() }),
);

export function builtInType(name: string): GateType | undefined {
  const keyword = name.toLowerCase();
  return BUILT_IN.get(keyword) ?? groupedType(keyword);
}

/** An instance finds ports by name, so below the top an output that is also an input needs a name of its own. */
export function innerOutputName({ name, isInput }: FhdlNet): string {
  return isInput ? `${name} (output)` : name;
}

function instanceType(network: CircuitNetwork): GateType {
  const { inputs, outputs } = network;
  const outputNames = outputs.map(innerOutputName);
  const build = (site: Site): void => {
    const { name, attributes, span } = site.gate;
    const connections: Connection[] = [
      ...inputs.map((port, i) => ({ port: port.name, nets: site.nets(site.input(i, port.width)).reverse() })),
      ...outputs.map((port, i) => ({ port: outputNames[i], nets: site.output(i, port.width).toReversed() })),
    ];
    site.builder.instances.push({ name, module: network.name, connections, attributes, span });
  };
  return { inputs: inputs.map(plainName), outputs: outputs.map(plainName), build };
}

function networkType(network: Network): GateType {
  if (network.kind === 'circuit') return instanceType(network);
  if (network.kind === 'pla') return plaType(network);
  if (network.kind === 'asm') return machineType(network);
  return network.kind === 'rom' ? romType(network) : ramType(network);
}

/** Checks that a gate has as many pins as its type allows. */
export function checkPinCounts(gate: FhdlGate, type: GateType): void {
  for (const side of ['inputs', 'outputs'] as const) {
    const { length } = gate[side];
    const names = type[side];
    const required = names.filter((name) => !name.endsWith('?')).length;
    if (length >= required && (length <= names.length || names.some((name) => name.includes('…')))) continue;
    const message = `'${gate.type}' cannot have ${counted(length, side.slice(0, -1))}`;
    const usage = `its pins are (${type.inputs.join(', ')}), (${type.outputs.join(', ')})`;
    const plainBuffer = gate.type.toLowerCase() === 'buf' && gate.inputs.length === 1;
    throw mistake(gate.span, message, plainBuffer ? "'buf' is a tri-state driver; a plain buffer is 'buff'" : usage);
  }
}

/** The types of gate that some files may use: the built-in ones, and their own networks. */
export class Catalogue {
  /** By exact name, and then by name in lower case. */
  private readonly named: Map<string, Network> = new Map();
  private readonly types: Map<Network, GateType | undefined> = new Map();

  constructor(
    private readonly files: Networks,
    log: Log,
  ) {
    for (const network of files.networks.toReversed()) this.named.set(network.name.toLowerCase(), network);
    for (const network of files.networks) {
      this.named.set(network.name, network);
      this.types.set(
        network,
        log.attempt(() => networkType(network)),
      );
    }
  }

  /** A network hides a built-in type of its name, except in itself. The main circuit hides none. */
  typeOf({ type, span }: FhdlGate, within: Network): GateType {
    const network = this.named.get(type) ?? this.named.get(type.toLowerCase());
    const builtIn = builtInType(type);
    if (this.files.faulty.has(type)) throw new Mistake();
    if (network && !(builtIn && (network === within || network === this.mainCircuit))) {
      const own = this.types.get(network);
      if (own) return own;
      throw new Mistake();
    }
    if (builtIn) return builtIn;
    throw new Mistake(() => ({
      message: `'${type}' is neither a type of gate nor a circuit`,
      span,
      hint: this.hintFor(type),
    }));
  }

  private get mainCircuit(): Network | undefined {
    const [main] = this.files.networks;
    return main.kind === 'circuit' ? main : undefined;
  }

  private hintFor(type: string): string {
    if (/^(aoi|oai)/i.test(type)) return 'give the size of each group, as in aoi22 or oai321';
    const known = [...this.files.networks.map(({ name }) => name), ...BUILT_IN.keys()];
    return didYouMean(type, known) ?? 'define it here, include its file, or name its file with --with';
  }
}
