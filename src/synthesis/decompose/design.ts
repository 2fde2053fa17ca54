import { Aig, type Literal } from '../../logic/aig.js';
import { bddToAig } from '../../logic/bdd/inspect.js';
import type { Circuit } from '../../logic/circuit.js';
import { type Cone, ConeWalker } from '../../logic/cone.js';
import { coverFromTable, cubeToText } from '../../logic/cover.js';
import { evaluate } from '../../logic/evaluate.js';
import { tableFromHex } from '../../logic/truth-table.js';
import { type Design, GateKind, type Net } from '../../netlist/model.js';
import { GateWriter } from '../gate-writer.js';
import { provedDesign } from '../proved.js';
import type { Gate } from './blocks.js';
import { type DecomposeOptions, decomposeEach, type Finished } from './decompose.js';
import { isolatingPattern } from './realise.js';
import type { Block, Decomposition, Operand, OutputDecomposition } from './result.js';

export interface DecomposedDesign {
  readonly decomposition: Decomposition;
  /** Proved equivalent to the circuit; absent if the time ran out during the proof. */
  readonly design?: Design;
}

/** A prime of at most this many operands is written as one gate, a sum of products. */
const MAX_COVER_OPERANDS = 6;

/**
 * Decomposes a circuit and builds it again from the blocks: one gate for each AND, XOR and small prime, and a graph
 * of two-input gates for each large prime. An undecided output keeps the logic that it had.
 */
export async function decomposeToDesign(circuit: Circuit, options: DecomposeOptions = {}): Promise<DecomposedDesign> {
  const graphs: (Cone | undefined)[][] = [];
  const decomposition = decomposeEach(circuit, options, (finished) => {
    const isLarge = ({ kind, operands }: Gate): boolean => kind === 'prime' && operands.length > MAX_COVER_OPERANDS;
    graphs[finished.position] = finished.gates.map((gate) => (isLarge(gate) ? primeGraph(finished, gate) : undefined));
  });
  const writer = new GateWriter(circuit);
  const inputs = new Map(circuit.inputs.map((name, position) => [name, writer.inputs[position]]));
  const kept = writer.keep(decomposition.outputs.map(({ undecided }) => undecided !== undefined));
  const nets = decomposition.outputs.map((output, k) => kept.get(k) ?? writeOutput(writer, output, graphs[k], inputs));
  return { decomposition, design: await provedDesign(writer.finish(nets), circuit, options) };
}

function writeOutput(
  writer: GateWriter,
  { blocks, root = 0 }: OutputDecomposition,
  graphs: readonly (Cone | undefined)[],
  inputs: ReadonlyMap<string, Net>,
): Net {
  if (typeof root === 'number') return writer.constant(root);
  const netOf = (operand: Operand): Net =>
    writer.signed('input' in operand ? (inputs.get(operand.input) ?? 0) : nets[operand.block], operand.inverted);
  const nets: Net[] = [];
  for (let i = blocks.length - 1; i >= 0; i--)
    nets[i] = writeBlock(writer, blocks[i], blocks[i].operands.map(netOf), graphs[i]);
  return netOf(root);
}

function writeBlock(writer: GateWriter, { kind, size, table = '' }: Block, operands: Net[], graph?: Cone): Net {
  if (graph)
    return writer.graph(
      graph.aig,
      graph.roots,
      Array.from(graph.support, (i) => operands[i]),
    )[0];
  if (kind !== 'prime') return writer.gate(kind === 'and' ? GateKind.And : GateKind.Xor, operands);
  return writer.cover(
    coverFromTable(tableFromHex(table, size)).map((cube) => cubeToText(cube, size)),
    operands,
  );
}

/** The smaller of two graphs for a prime: its diagram as multiplexers, and the output's own logic cut down to it. */
function primeGraph({ cone, bdd }: Finished, { source, operands, inverted }: Gate): Cone {
  const aig = new Aig();
  const parts: Literal[] = [];
  const isolating: Literal[] = Array.from(isolatingPattern(source.parts));
  for (const { part, inverted } of operands) {
    parts[part.variable] = aig.addInput() ^ inverted;
    isolating[part.variable] = parts[part.variable] ^ part.phase;
  }
  const [own] = new ConeWalker(cone.aig).copy(cone.roots, aig, (variable) => isolating[variable]);
  // A prime is false where all its operands are, which settles whether the cut-down logic is its complement.
  const candidates = [own ^ evaluate(aig, [own], new Uint8Array(operands.length))[0]];
  if (bdd.reachable([source.local]).length < aig.andCount) {
    candidates.push(bddToAig(bdd, [source.local ^ inverted], aig, parts)[0]);
  }
  const cones = new ConeWalker(aig);
  return candidates.map((literal) => cones.extract([literal])).reduce((a, b) => (b.aig.size < a.aig.size ? b : a));
}
