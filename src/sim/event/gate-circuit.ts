import { IntList } from '../../base/int-list.js';
import type { Aig, Literal } from '../../logic/aig.js';
import { evaluateWords } from '../../logic/evaluate.js';
import type { StepModel } from '../../netlist/step-model.js';
import type { Sink } from '../kernel.js';

/** An AND or an XOR of literals. Its net is a node of the model's graph, so there are no inverters or buffers. */
export interface Gate {
  readonly net: number;
  readonly kind: 'and' | 'xor';
  readonly inputs: readonly Literal[];
}

/** The logic that some sinks need, gate by gate as the netlist has it. */
export interface GateCircuit {
  readonly aig: Aig;
  /** In topological order, stage by stage. */
  readonly gates: readonly Gate[];
  readonly sinks: readonly Sink[];
  /** For each net, the first stage that needs it, or -1. */
  readonly stageOf: Int32Array;
  /** The value of a literal while all inputs of the graph are 0. */
  initial(literal: Literal): number;
}

/** Marks the nodes that lie inside one gate: they are no net of the netlist, and have one reader. */
function innerNodes({ aig, literals }: StepModel, sinks: readonly Sink[]): Uint8Array {
  const readers = new Int32Array(aig.size);
  for (let node = 1; node < aig.size; node++) {
    if (!aig.isAnd(node)) continue;
    readers[aig.fanin0[node] >> 1]++;
    readers[aig.fanin1[node] >> 1]++;
  }
  const inner = Uint8Array.from(readers, (count, node) => Number(count === 1 && aig.isAnd(node)));
  for (const literal of literals) inner[literal >> 1] = 0;
  for (const { literal } of sinks) inner[literal >> 1] = 0;
  return inner;
}

function gateAt({ fanin0, fanin1 }: Aig, net: number, inner: Uint8Array): Gate {
  const [p, q] = [fanin0[net] >> 1, fanin1[net] >> 1];
  const neither = fanin0[net] & fanin1[net] & 1 && inner[p] && inner[q];
  if (neither && fanin0[p] === (fanin0[q] ^ 1) && fanin1[p] === (fanin1[q] ^ 1)) {
    return { net, kind: 'xor', inputs: [fanin0[p], fanin1[p]] };
  }
  const inputs: Literal[] = [];
  const open = [fanin0[net], fanin1[net]];
  for (const literal of open) {
    if (literal & 1 || !inner[literal >> 1]) inputs.push(literal);
    else open.push(fanin0[literal >> 1], fanin1[literal >> 1]);
  }
  return { net, kind: 'and', inputs };
}

export function gateCircuit(model: StepModel, stages: readonly (readonly Sink[])[]): GateCircuit {
  const { aig } = model;
  const sinks = stages.flat();
  const inner = innerNodes(model, sinks);
  const stageOf = new Int32Array(aig.size).fill(-1);
  const pending = new IntList();
  const gates = stages.flatMap((roots, stage) => {
    const found: Gate[] = [];
    for (const { literal } of roots) pending.push(literal >> 1);
    while (pending.length > 0) {
      const net = pending.pop();
      if (stageOf[net] >= 0) continue;
      stageOf[net] = stage;
      if (!aig.isAnd(net)) continue;
      const gate = gateAt(aig, net, inner);
      found.push(gate);
      for (const literal of gate.inputs) pending.push(literal >> 1);
    }
    return found.sort((a, b) => a.net - b.net);
  });
  const values = evaluateWords(aig, new Int32Array(aig.inputs.length));
  return { aig, gates, sinks, stageOf, initial: (literal) => (values[literal >> 1] ^ literal) & 1 };
}
