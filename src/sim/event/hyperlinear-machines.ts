// HyperSim, from Maurer, "Conjugate Symmetry": each fanout-free network is one state machine, with a dimension for
// each class of symmetric inputs.

import { popcount } from '../../base/bits.js';
import type { TruthTable } from '../../logic/truth-table.js';
import { ModuleBuilder } from '../../netlist/builder.js';
import { fanoutFreeNetworks, networkTable } from '../../netlist/fanout-free.js';
import { flatten } from '../../netlist/flatten.js';
import { designOf, GateKind, type Netlist } from '../../netlist/model.js';
import { type Factorisation, stateSteps } from '../../symmetry/linear/factorisation.js';
import { factorHyperlinear } from '../../symmetry/linear/hyperlinear.js';
import type { GateCircuit } from './gate-circuit.js';
import { gateMachine, type Machine } from './machines.js';

/** A table of this many states fills a cache line; each doubling beyond it makes a lookup likelier to miss. */
const CHEAP_STATES = 64;
/** The costs of that doubling and of one more routed event, in events on an ordinary input. */
const DOUBLING_COST = 0.25;
const ROUTING_COST = 1;

/** The circuit as a netlist with the same numbers for its nets and gates. */
function asNetlist({ aig, gates, sinks }: GateCircuit): Netlist {
  const builder = new ModuleBuilder('');
  for (let node = 0; node < aig.size; node++) builder.newNet();
  for (const { net, kind, inputs } of gates) {
    const nets = inputs.map((literal) => literal >> 1);
    if (kind === 'xor') builder.gate((inputs[0] ^ inputs[1]) & 1 ? GateKind.Xnor : GateKind.Xor, nets, net);
    else builder.cover({ cubes: [inputs.map((literal) => 1 - (literal & 1)).join('')], value: 1 }, nets, net);
  }
  builder.addPort({ name: 'in', direction: 'input', nets: [0, ...aig.inputs.map((literal) => literal >> 1)] });
  builder.addPort({ name: 'out', direction: 'output', nets: sinks.map(({ literal }) => literal >> 1) });
  return flatten(designOf(builder.finish()));
}

/** What an event on an average input costs, beyond one step and one lookup in a small table. */
function eventCost({ matrix, states }: Factorisation): number {
  const inputs = matrix.rows.length;
  const routed = matrix.rows.reduce((events, row) => events + popcount(row), 0) - inputs;
  return (ROUTING_COST * routed) / inputs + DOUBLING_COST * Math.max(0, Math.log2(states.length / CHEAP_STATES));
}

/** Conjugate symmetry shrinks the table but multiplies the events, so it is used only where the model favours it. */
export function cheapestFactorisation(table: TruthTable): Factorisation {
  const plain = factorHyperlinear(table, { conjugate: false });
  if (eventCost(plain) === 0) return plain;
  const conjugate = factorHyperlinear(table);
  return eventCost(conjugate) < eventCost(plain) ? conjugate : plain;
}

function latticeMachine(
  net: number,
  nets: readonly number[],
  factors: Factorisation,
  initial: GateCircuit['initial'],
): Machine {
  const { matrix, invert, classes, states } = factors;
  const start = nets.reduce((y, input, i) => (initial(2 * input) ? y ^ matrix.rows[i] : y), invert);
  const steps = stateSteps(classes);
  return {
    net,
    // Each column of the matrix routes the events of its inputs to one coordinate.
    inputs: steps.map((step, column) => ({
      nets: nets.filter((_, i) => (matrix.rows[i] >> column) & 1),
      step: (start >> column) & 1 ? -step : step,
    })),
    state: steps.reduce((state, step, column) => state + step * ((start >> column) & 1), 0),
    rule: states,
  };
}

/** A machine for each fanout-free network. A gate that is in none keeps its counter. */
export function hyperlinearMachines(
  circuit: GateCircuit,
  inputLimit: number,
  factor: (table: TruthTable) => Factorisation = cheapestFactorisation,
): Machine[] {
  const netlist = asNetlist(circuit);
  const known = new Map<string, Factorisation>();
  return fanoutFreeNetworks(netlist, inputLimit).map((network) => {
    if (network.gates.length === 1) return gateMachine(circuit.gates[network.gates[0]], circuit.initial);
    const table = networkTable(netlist, network);
    const key = `${table.inputs} ${table.words}`;
    const factors = known.get(key) ?? factor(table);
    known.set(key, factors);
    return latticeMachine(network.output, network.inputs, factors, circuit.initial);
  });
}
