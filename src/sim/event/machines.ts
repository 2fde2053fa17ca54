import type { Gate, GateCircuit } from './gate-circuit.js';

/**
 * One coordinate of a machine's input: the XOR of some nets. When that leaves its initial value, it moves the state by
 * `step`, and when it returns, it moves the state back.
 */
interface MachineInput {
  readonly nets: readonly number[];
  readonly step: number;
}

/** A state machine that decides when a net changes. No values of nets are kept, only events. */
export interface Machine {
  readonly net: number;
  readonly inputs: readonly MachineInput[];
  readonly state: number;
  /**
   * `parity`: every event passes. `counter`: the state counts the dominant inputs, and an event passes as the count
   * leaves or reaches zero. A table: an event passes between states that it gives different values.
   */
  readonly rule: 'parity' | 'counter' | Uint8Array;
}

/** Divides a circuit into machines, each after those that it reads, stage by stage. */
export type Partition = (circuit: GateCircuit) => Machine[];

export function gateMachine({ net, kind, inputs }: Gate, initial: GateCircuit['initial']): Machine {
  const dominant = inputs.map((literal) => 1 - initial(literal));
  return {
    net,
    inputs: inputs.map((literal, i) => ({ nets: [literal >> 1], step: dominant[i] ? -1 : 1 })),
    state: dominant.reduce((count, each) => count + each, 0),
    rule: kind === 'xor' ? 'parity' : 'counter',
  };
}

/** Maurer's Inversion Algorithm: a machine for each gate. */
export const gateMachines: Partition = ({ gates, initial }) => gates.map((gate) => gateMachine(gate, initial));
