import type { Budget } from '../base/budget.js';
import { Aig, FALSE } from '../logic/aig.js';
import { phasesOf, unrollCycle } from './cycle.js';
import type { Clocking, Machine } from './machine.js';
import { type Both, both, type Ports } from './ports.js';
import { compact, type System, type Trace } from './system.js';

/** Two designs, ready to be run side by side. */
export interface Pair {
  readonly machines: Both<Machine>;
  readonly ports: Ports;
  readonly clocking: Clocking;
  /** The first cycles, whose outputs are not compared. */
  readonly reset: Trace;
  /** Whether a register that can only load 1 may start at 1. */
  readonly startConstant: boolean;
}

/** The id of a bit of a machine's state: the first machine's come first. */
export function stateId({ machines }: Pair, side: number, index: number): number {
  return side * machines[0].state.length + index;
}

export function sideOf({ machines }: Pair, id: number): 0 | 1 {
  return id < machines[0].state.length ? 0 : 1;
}

/** The ids of one design's registers. */
export function registerIds(pair: Pair, side: number): number[] {
  return pair.machines[side].model.netlist.registers.map((_, index) => stateId(pair, side, index));
}

/**
 * The product machine, one cycle to a step, with each state variable at the place of its id. It has a bad literal for
 * each shared output, true where the designs both specify it and differ, and a last one for not having settled.
 */
export function productOf(pair: Pair, updates: number, budget: Budget): System {
  const { machines, ports, clocking } = pair;
  const aig = new Aig(machines[0].model.aig.size + machines[1].model.aig.size);
  const inputs = ports.inputs.map(() => aig.addInput());
  const current = both((side) => machines[side].state.map(() => aig.addInput()));
  const phases = phasesOf(ports, clocking, inputs);
  const cycles = both((side) => unrollCycle(machines[side], aig, phases, current[side], { updates, budget }));
  const differences = ports.outputs.map(({ positions: [a, b] }) =>
    cycles[0].readings.reduce((differs, first, phase) => {
      const second = cycles[1].readings[phase];
      const known = aig.and(first.known[a], second.known[b]);
      return aig.or(differs, aig.and(known, aig.xor(first.outputs[a], second.outputs[b])));
    }, FALSE),
  );
  const state = machines.flatMap((machine, side) =>
    machine.state.map(({ initial }, i) => ({ next: cycles[side].next[i], initial, id: stateId(pair, side, i) })),
  );
  const bad = [...differences, aig.or(cycles[0].unsettled, cycles[1].unsettled)];
  return compact({ aig, inputCount: inputs.length, state, bad });
}

/** The system with the state variables of these ids starting at 1. */
export function startingHigh(system: System, ids: ReadonlySet<number>): System {
  return { ...system, state: system.state.map((bit) => (ids.has(bit.id) ? { ...bit, initial: 1 } : bit)) };
}
