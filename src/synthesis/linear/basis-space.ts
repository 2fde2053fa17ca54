import type { SingleBit } from '../../algebra/gf2/single-bit.js';
import { Aig, TRUE } from '../../logic/aig.js';
import type { Bdd } from '../../logic/bdd/bdd.js';
import { bddSupport, bddToAig } from '../../logic/bdd/inspect.js';
import { Isop } from '../../logic/bdd/isop.js';
import type { Edge } from '../../logic/bdd/node-store.js';
import type { Circuit } from '../../logic/circuit.js';
import type { Context } from '../minimize/single.js';
import { diagramsOf } from '../outputs.js';
import { addSums } from './xor-network.js';

/** The rows on which an output must be 1, and those on which it may be. */
interface Bounds {
  readonly lower: Edge;
  readonly upper: Edge;
}

/** A circuit's outputs as functions of new inputs, each the XOR of some of its own. */
export interface Basis {
  /** The columns of the matrix: for each new input, the old ones that it sums. */
  readonly sums: readonly (readonly number[])[];
  readonly outputs: readonly Bounds[];
  /** An estimate from each output's irredundant cover. Cubes weigh most; literals and XOR gates break ties. */
  readonly cost: number;
}

const CUBE_COST = 1000;
const XOR_COST = 2;
/** Garbage is collected once there are this many more nodes than last time. */
const GARBAGE_NODES = 200_000;

/** The bases of one circuit, as diagrams. Making one, like any move, may throw `BddOverflow`. */
export class BasisSpace {
  readonly identity: Basis;
  private readonly bdd: Bdd;
  private isop: Isop;
  private liveNodes: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly context: Context,
  ) {
    const literals = circuit.outputs.flatMap(({ literal, care }) => [literal, care]);
    const { bdd, roots } = diagramsOf(circuit.aig, literals, context.maxNodes, context.effort.budget);
    const outputs = circuit.outputs.map((_, k) => ({
      lower: bdd.retain(bdd.and(roots[2 * k], roots[2 * k + 1])),
      upper: bdd.retain(bdd.or(roots[2 * k], roots[2 * k + 1] ^ 1)),
    }));
    this.bdd = bdd;
    this.isop = new Isop(bdd);
    this.liveNodes = bdd.size;
    this.identity = this.costed(
      circuit.inputs.map((_, input) => [input]),
      outputs,
    );
  }

  /** The basis after one more single-bit matrix, which adds new input `row` to new input `column`. */
  moved({ sums, outputs }: Basis, { row, column }: SingleBit): Basis {
    const { bdd, isop } = this;
    const before = bdd.size + 4 * isop.size;
    const sum = bdd.xor(bdd.variable(row), bdd.variable(column));
    const move = (f: Edge): Edge => bdd.ite(sum, bdd.cofactor(f, column, 1), bdd.cofactor(f, column, 0));
    const movedOutputs = outputs.map(({ lower, upper }) => ({ lower: move(lower), upper: move(upper) }));
    const basis = this.costed(sums.with(column, addSums(sums[column], sums[row])), movedOutputs);
    this.context.effort.spend(200 + 100 * outputs.length + sums.length + 60 * (bdd.size + 4 * isop.size - before));
    return basis;
  }

  /** The single-bit matrices that join two inputs of one output. */
  moves({ outputs }: Basis): SingleBit[] {
    const { variables } = this.bdd;
    const joined = new Uint8Array(variables * variables);
    for (const { lower, upper } of outputs) {
      const support = bddSupport(this.bdd, [lower, upper]);
      for (const row of support)
        for (const column of support) joined[row * variables + column] = Number(row !== column);
    }
    const pairs = [...joined.keys()].filter((pair) => joined[pair]);
    return pairs.map((pair) => ({ row: Math.floor(pair / variables), column: pair % variables }));
  }

  /** Frees the nodes of all bases but these, if there are many. */
  keepOnly(bases: () => readonly Basis[]): void {
    const { bdd } = this;
    if (bdd.size + this.isop.size < this.liveNodes + Math.min(GARBAGE_NODES, bdd.nodeLimit / 4)) return;
    const edges = bases().flatMap(({ outputs }) => outputs.flatMap(({ lower, upper }) => [lower, upper]));
    for (const edge of edges) bdd.retain(edge);
    bdd.collect();
    for (const edge of edges) bdd.release(edge);
    this.isop = new Isop(bdd);
    this.liveNodes = bdd.size;
  }

  /** The outputs as a circuit whose inputs are the new ones. */
  circuitOf({ outputs }: Basis): Circuit {
    const aig = new Aig();
    const inputs = this.circuit.inputs.map(() => aig.addInput());
    const literals = bddToAig(
      this.bdd,
      outputs.flatMap(({ lower, upper }) => [lower, upper]),
      aig,
      inputs,
    );
    const named = this.circuit.outputs.map(({ name }, k) => {
      const [lower, upper] = literals.slice(2 * k, 2 * k + 2);
      return { name, literal: lower, care: lower === upper ? TRUE : aig.or(lower, upper ^ 1) };
    });
    return { ...this.circuit, aig, outputs: named };
  }

  private costed(sums: Basis['sums'], outputs: readonly Bounds[]): Basis {
    let cost = 0;
    for (const sum of sums) cost += XOR_COST * (sum.length - 1);
    for (const { lower, upper } of outputs) {
      const { cubes, literals } = this.isop.cover(lower, upper);
      cost += CUBE_COST * cubes + literals;
    }
    return { sums, outputs, cost };
  }
}
