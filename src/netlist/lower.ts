import { Aig, TRUE } from '../logic/aig.js';
import type { Circuit, CircuitOutput } from '../logic/circuit.js';
import { clockingOf } from './clocks.js';
import { lowerGates } from './gate-logic.js';
import { expandMemories } from './memories.js';
import { type Net, type Netlist, NO_NET } from './model.js';
import { UniqueNames } from './unique-names.js';

/** A name for each register that no input has: that of the net it drives, where there is one. */
export function stateNames(netlist: Netlist): string[] {
  if (netlist.registers.length === 0) return [];
  const names = new UniqueNames(netlist.inputs.map(({ name }) => name));
  const outputNames = new Map(netlist.outputs.map(({ net, name }) => [net, name]));
  return netlist.registers.map(({ q, name }, index) =>
    names.claim(netlist.netName(q) ?? outputNames.get(q) ?? name ?? `state${index}`),
  );
}

/** The outputs that stand for the pins of the registers. */
function cutOutputs(netlist: Netlist, states: string[], literals: Int32Array, uniform: boolean): CircuitOutput[] {
  if (states.length === 0) return [];
  const names = new UniqueNames(netlist.outputs.map(({ name }) => name));
  const outputs: CircuitOutput[] = [];
  const add = (name: string, net: Net, inverted: boolean = false): void => {
    if (net !== NO_NET)
      outputs.push({ name: names.claim(name), literal: literals[net] ^ Number(inverted), care: TRUE });
  };
  for (const [index, { kind, d, clock, invertedClock, set, reset }] of netlist.registers.entries()) {
    const state = states[index];
    add(`${state}.next`, d);
    if (kind === 'latch') add(`${state}.enable`, clock, invertedClock);
    else if (!uniform) add(`${state}.clock`, clock, invertedClock);
    add(`${state}.set`, set);
    add(`${state}.reset`, reset);
  }
  return outputs;
}

/**
 * The combinational logic of a netlist, as analyses take it. Register `q` is cut into an input `q` and an output
 * `q.next`, with `q.set`, `q.reset` and `q.enable` where it has such pins; these follow the declared ports. A clock
 * that all flip-flops share, and that does nothing else, is left out. Otherwise each gets an output `q.clock`.
 */
export function toCircuit(flat: Netlist): Circuit {
  const netlist = expandMemories(flat);
  const { uniform, pureClock } = clockingOf(netlist);
  const aig = new Aig(netlist.netCount + (netlist.gates.fanins.length >> 2));
  const literals = new Int32Array(netlist.netCount);
  const inputs = netlist.inputs.filter(({ net }) => net !== pureClock);
  for (const { net } of inputs) literals[net] = aig.addInput();
  for (const { q } of netlist.registers) literals[q] = aig.addInput();
  lowerGates(aig, netlist, literals);
  const states = stateNames(netlist);
  const outputs = netlist.outputs.map(({ name, net, dontCare }) => ({
    name,
    literal: literals[net],
    care: dontCare === NO_NET ? TRUE : literals[dontCare] ^ 1,
  }));
  return {
    name: netlist.name,
    aig,
    inputs: inputs.map(({ name }) => name).concat(states),
    outputs: outputs.concat(cutOutputs(netlist, states, literals, uniform)),
  };
}
