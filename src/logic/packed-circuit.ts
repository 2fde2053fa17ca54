import { Aig } from './aig.js';
import type { Circuit } from './circuit.js';

/** A circuit as plain data, which can be sent to another thread. */
export interface PackedCircuit extends Omit<Circuit, 'aig'> {
  readonly fanin0: Int32Array;
  readonly fanin1: Int32Array;
}

export function packCircuit({ name, aig, inputs, outputs }: Circuit): PackedCircuit {
  return { name, inputs, outputs, fanin0: aig.fanin0.slice(0, aig.size), fanin1: aig.fanin1.slice(0, aig.size) };
}

/** The nodes were distinct and reduced when they were packed, so each gets its old number again. */
export function unpackCircuit({ fanin0, fanin1, ...rest }: PackedCircuit): Circuit {
  const aig = new Aig(fanin0.length);
  for (let node = 1; node < fanin0.length; node++) {
    if (fanin0[node] < 0) aig.addInput();
    else aig.and(fanin0[node], fanin1[node]);
  }
  return { ...rest, aig };
}
