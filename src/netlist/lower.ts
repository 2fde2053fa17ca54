import { Aig, TRUE } from '../logic/aig.js';
import type { Circuit, CircuitOutput } from '../logic/circuit.js';
import { clockingOf } from './clocks.js';
import { lowerGates } from './gate-logic.js';
import { expandMemories } from './memories.js';
import { type Netlist, NO_NET, type Register } from './model.js';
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

/** The pins of a register that become outputs, in order. `uniform` says that all flip-flops share their clock. */
export function cutPins(register: Register, uniform: boolean): ('d' | 'clock' | 'set' | 'reset')[] {
  const sharesClock = uniform && register.kind === 'flipFlop';
  const pins = ['d', 'clock', 'set', 'reset'] as const;
  return pins.filter((pin) => register[pin] !== NO_NET && !(pin === 'clock' && sharesClock));
}

/** The outputs that stand for the pins of the registers. */
function cutOutputs(netlist: Netlist, states: string[], literals: Int32Array, uniform: boolean): CircuitOutput[] {
  if (states.length === 0) return [];
  const names = new UniqueNames(netlist.outputs.map(({ name }) => name));
  return netlist.registers.flatMap((register, index) =>
    cutPins(register, uniform).map((pin) => {
      const suffix = pin === 'd' ? 'next' : pin === 'clock' && register.kind === 'latch' ? 'enable' : pin;
      const literal = literals[register[pin]] ^ Number(pin === 'clock' && register.invertedClock);
      return { name: names.claim(`${states[index]}.${suffix}`), literal, care: TRUE };
    }),
  );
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
