// Between graphs and truth tables.
import { projectionWord } from '../base/bits.js';
import { type Aig, FALSE, type Literal, TRUE } from './aig.js';
import type { Circuit, CircuitOutput } from './circuit.js';
import type { ConeWalker } from './cone.js';
import { evaluateWords } from './evaluate.js';
import { SimdEvaluator, simulationWork } from './simd-evaluator.js';
import { combine, type PartialTable, rowMask, shrinkTo, supportOf, type TruthTable, wordCount } from './truth-table.js';

/** An output as a table whose input i is the circuit's input `support[i]`. */
export interface OutputTable extends PartialTable {
  readonly support: readonly number[];
}

/** The rows of all nodes should fit in the processor's second-level cache. */
const CACHED_WORDS: number = 1 << 17;
/** Below this many word operations, starting WebAssembly costs more than it saves. */
const SCALAR_WORK: number = 1 << 12;

let evaluator: SimdEvaluator | undefined;

/** This thread's one evaluator. Its rows last until anything else loads it, so never hold it across an `await`. */
export function sharedEvaluator(): SimdEvaluator {
  evaluator ??= new SimdEvaluator();
  return evaluator;
}

function blockWords(totalWords: number, nodes: number): number {
  const fitting = 2 ** Math.floor(Math.log2(CACHED_WORDS / nodes));
  return Math.min(totalWords, Math.max(8, Math.min(256, fitting)));
}

/** The work of `exhaustiveBlocks` on a graph of so many inputs and nodes. */
export function exhaustiveWork(inputs: number, nodes: number): number {
  const total = 2 ** Math.max(0, inputs - 5);
  const words = blockWords(total, nodes);
  return (total / words) * simulationWork(nodes, words);
}

/**
 * Evaluates a graph of at most 36 inputs on every row, a block at a time. Each step yields the number of the
 * block's first word. Under seven inputs, the one block repeats the rows.
 */
export function* exhaustiveBlocks(aig: Aig, simd: SimdEvaluator): Generator<number> {
  const total = 2 ** Math.max(0, aig.inputs.length - 5);
  simd.load(aig, blockWords(total, aig.size));
  const rows = aig.inputs.map((_, input) => simd.input(input));
  const withinBlock = 5 + Math.log2(simd.words);
  for (const [input, row] of rows.slice(0, withinBlock).entries()) {
    for (let i = 0; i < row.length; i++) row[i] = projectionWord(input, i);
  }
  for (let first = 0; first < total; first += simd.words) {
    for (let input = withinBlock; input < rows.length; input++) {
      const word = projectionWord(input, first);
      if (first === 0 || rows[input][0] !== word) rows[input].fill(word);
    }
    simd.run();
    yield first;
  }
}

/** The tables of some literals over all the inputs of their graph. */
export function tabulate(aig: Aig, literals: readonly Literal[]): TruthTable[] {
  const inputs = aig.inputs.length;
  const total = wordCount(inputs);
  const tables = literals.map(() => ({ inputs, words: new Int32Array(total) }));
  if (total * aig.size <= SCALAR_WORK) {
    for (let index = 0; index < total; index++) {
      const values = evaluateWords(
        aig,
        aig.inputs.map((_, input) => projectionWord(input, index)),
      );
      for (const [k, literal] of literals.entries()) tables[k].words[index] = values[literal >> 1] ^ -(literal & 1);
    }
  } else {
    const simd = sharedEvaluator();
    for (const first of exhaustiveBlocks(aig, simd)) {
      const count = Math.min(total, simd.words);
      for (const [k, { words }] of tables.entries()) {
        for (let i = 0; i < count; i++) words[first + i] = simd.word(literals[k], i);
      }
    }
  }
  for (const { words } of tables) words[0] &= rowMask(inputs);
  return tables;
}

function partialTable(value: TruthTable, care: TruthTable): PartialTable {
  return { value: combine(value, care, (a, b) => a & b), care };
}

/** The table of each output over all the circuit's inputs. */
export function circuitTables({ aig, outputs }: Circuit): PartialTable[] {
  const tables = tabulate(
    aig,
    outputs.flatMap(({ literal, care }) => [literal, care]),
  );
  return outputs.map((_, k) => partialTable(tables[2 * k], tables[2 * k + 1]));
}

/** The table of one output over the inputs on which its three values depend. */
export function outputTable(cones: ConeWalker, output: Pick<CircuitOutput, 'literal' | 'care'>): OutputTable {
  const cone = cones.extract([output.literal, output.care]);
  const [anyValue, care] = tabulate(cone.aig, cone.roots);
  const { value } = partialTable(anyValue, care);
  const kept = supportOf(value, care);
  return { support: kept.map((i) => cone.support[i]), value: shrinkTo(value, kept), care: shrinkTo(care, kept) };
}

/** Builds a table's function in a graph as a tree of multiplexers, whose equal branches the graph shares. */
export function tableToAig(table: TruthTable, aig: Aig, inputs: ArrayLike<Literal>): Literal {
  const fromBits = (bits: number, count: number): Literal => {
    if (bits === 0 || bits === rowMask(count)) return bits === 0 ? FALSE : TRUE;
    const high = bits >>> (1 << (count - 1));
    return aig.mux(inputs[count - 1], fromBits(high, count - 1), fromBits(bits & rowMask(count - 1), count - 1));
  };
  const fromWords = (first: number, count: number): Literal => {
    if (count <= 5) return fromBits(table.words[first], count);
    return aig.mux(inputs[count - 1], fromWords(first + (1 << (count - 6)), count - 1), fromWords(first, count - 1));
  };
  return fromWords(0, table.inputs);
}
