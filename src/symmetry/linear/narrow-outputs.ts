import type { Progress } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import type { Circuit, CircuitOutput } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { outputTable } from '../../logic/tabulate.js';
import { permuteInputs, type TruthTable, tableFromWords } from '../../logic/truth-table.js';
import { MAX_LINEAR_INPUTS } from './limits.js';
import type { Table } from './transvection.js';

/** An output as a table, with the name of each of the table's inputs. */
export interface NamedTable<T extends Table = Table> {
  readonly name: string;
  readonly inputs: readonly string[];
  readonly table: T;
}

/** The results for the outputs that are narrow enough, and the names of the others. */
export interface PerOutput<Result> {
  readonly outputs: readonly Result[];
  readonly tooWide: readonly string[];
}

export interface OutputOptions {
  /** Take each output over all the circuit's inputs, and not only over those on which it depends. */
  readonly allInputs?: boolean;
  readonly onProgress?: Progress;
}

interface Choice extends OutputOptions {
  /** An output that depends on more inputs than this is too wide. */
  readonly limit?: number;
}

/** A cone this wide is still tabulated, since the output may not depend on all of it. */
const MAX_CONE_INPUTS: number = MAX_LINEAR_INPUTS + 2;

/** A table over `support`, as one over all of `inputs` inputs. */
function widened(table: TruthTable, support: readonly number[], inputs: number): TruthTable {
  const words = table.words.slice();
  for (let input = table.inputs; input < 5; input++) words[0] |= words[0] << (1 << input);
  const others = Array.from({ length: inputs }, (_, input) => input).filter((input) => !support.includes(input));
  const repeated = tableFromWords(inputs, (index) => words[index % words.length]);
  return permuteInputs(repeated, [...support, ...others]);
}

function namedTable(
  circuit: Circuit,
  cones: ConeWalker,
  output: CircuitOutput,
  options: Choice,
): NamedTable | undefined {
  const { allInputs = false, limit = MAX_LINEAR_INPUTS } = options;
  if (cones.support([output.literal, output.care]).length > MAX_CONE_INPUTS) return undefined;
  const { support, value, care } = outputTable(cones, output);
  if (support.length > limit) return undefined;
  const { name } = output;
  const { inputs } = circuit;
  if (!allInputs) return { name, inputs: support.map((input) => inputs[input]), table: { value, care } };
  const table = { value: widened(value, support, inputs.length), care: widened(care, support, inputs.length) };
  return { name, inputs, table };
}

/** Analyses the table of each output in turn. `left` counts the outputs still to do, with this one. */
export function eachNarrowOutput<Result>(
  circuit: Circuit,
  options: Choice,
  analyse: (output: NamedTable, left: number) => Result,
): PerOutput<Result> {
  if (options.allInputs && circuit.inputs.length > MAX_LINEAR_INPUTS) {
    throw new GatefoldError(
      `${circuit.name} has ${circuit.inputs.length} inputs, too many to take an output over all`,
      {
        hint: `the limit is ${MAX_LINEAR_INPUTS}; take each output over the inputs on which it depends`,
      },
    );
  }
  const cones = new ConeWalker(circuit.aig);
  const outputs: Result[] = [];
  const tooWide: string[] = [];
  for (const [done, output] of circuit.outputs.entries()) {
    const named = namedTable(circuit, cones, output, options);
    if (named) outputs.push(analyse(named, circuit.outputs.length - done));
    else tooWide.push(output.name);
    options.onProgress?.(done + 1, circuit.outputs.length);
  }
  return { outputs, tooWide };
}
