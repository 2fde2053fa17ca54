import type { Span } from '../../../base/source.js';
import { addressBits } from '../../../rom/bits.js';
import type { CircuitNetwork, FhdlNet, Network, Pin } from '../model.js';
import { Settings } from './attributes.js';
import { plainNet } from './nets.js';

function port(side: 'inputs' | 'outputs', name: string, width: number, span: Span): FhdlNet {
  const range = { left: width - 1, right: 0 };
  return { ...plainNet(name, span), width, range, isInput: side === 'inputs', isOutput: side === 'outputs' };
}

/** The widths of the ports of a block that declares none. */
function impliedPorts(network: Network): Record<'inputs' | 'outputs', Record<string, number>> {
  if (network.kind === 'pla') {
    return { inputs: { in: network.table.inputs.length }, outputs: { out: network.table.outputs.length } };
  }
  if (!('contents' in network)) return { inputs: {}, outputs: {} };
  const data = Math.max(1, network.contents.width);
  const declared = new Settings(network.attributes, network.span).integer('words', 1, 2 ** 30);
  const address = addressBits(declared ?? network.contents.words.length);
  if (network.kind === 'rom') return { inputs: { address }, outputs: { data } };
  return { inputs: { address, data, write: 1, clock: 1 }, outputs: { q: data } };
}

/** A circuit that holds nothing but one use of a ROM, RAM, PLA or state machine, so that it can stand alone. */
export function wrapInCircuit(network: Network): CircuitNetwork {
  const { name, span } = network;
  const implied = impliedPorts(network);
  const [inputs, outputs] = (['inputs', 'outputs'] as const).map((side) =>
    network[side].length > 0
      ? network[side]
      : Object.entries(implied[side]).map(([id, width]) => port(side, id, width, span)),
  );
  const pin = (net: FhdlNet): Pin => ({ kind: 'net', net, low: 0, width: net.width, span });
  const gate = {
    name,
    labelled: true,
    type: name,
    inputs: inputs.map(pin),
    outputs: outputs.map(pin),
    attributes: {},
    span,
  };
  const nets = new Map([...inputs, ...outputs].map((net) => [net.name, net]));
  return { kind: 'circuit', name, attributes: {}, inputs, outputs, nets, gates: [gate], faults: [], span };
}
