import { identity } from '../../algebra/permutation.js';
import { PermutationGroup } from '../../algebra/permutation-group.js';
import { totalGroup } from '../../algebra/standard-groups.js';
import { Budget, type SearchOptions } from '../../base/budget.js';
import { type Circuit, type CircuitOutput, withoutDontCares } from '../../logic/circuit.js';
import { ConeWalker } from '../../logic/cone.js';
import { outputTable } from '../../logic/tabulate.js';
import { portAction } from '../automorphism/search-group.js';
import { type Job, shareWork } from '../automorphism/share-work.js';
import { searchOverSupport } from '../automorphism/support.js';
import { tableGroup } from '../automorphism/table-group.js';
import { type GroupSummary, SummaryList } from './summary.js';

export interface ClassifyOptions extends SearchOptions {
  /** Take the circuit's own value on unspecified rows. Default false. */
  readonly ignoreDontCares?: boolean;
}

export interface OutputGroup extends GroupSummary {
  readonly name: string;
  /** Present when the budget ran out; the rest then describes the subgroup that was proved. */
  readonly exact?: false;
}

/** An output's group on the inputs that matter to it. */
interface LocalGroup {
  readonly group: PermutationGroup;
  readonly exact: boolean;
}

/** Up to this many inputs, a truth table is quicker than a search. */
const TABLE_INPUTS = 12;
const SETUP_WORK_PER_NODE = 0.5;

async function localGroup(
  circuit: Circuit,
  cones: ConeWalker,
  output: CircuitOutput,
  budget: Budget,
  seed?: number,
): Promise<LocalGroup> {
  const nodes = cones.nodes([output.literal, output.care]);
  const wired = cones.inputsAmong(nodes).length;
  if (wired <= TABLE_INPUTS) {
    const { value, care } = outputTable(cones, output);
    return { group: tableGroup(value.inputs, [value, care]), exact: true };
  }
  // A search sets itself up before it looks at its budget, which over thousands of outputs would take minutes.
  if (budget.spent) return { group: new PermutationGroup(wired), exact: false };
  budget.charge(SETUP_WORK_PER_NODE * nodes.length);
  const freedom = { permuteOutputs: false, invertInputs: false, invertOutputs: false };
  const { generators, exact, ports } = await searchOverSupport({ ...circuit, outputs: [output] }, freedom, budget, {
    seed,
  });
  const action = portAction(generators, identity(ports.inputs));
  return { group: new PermutationGroup(action.degree, action.generators), exact };
}

/** The inputs that do not matter can be permuted freely. They are numbered last, which changes no name or order. */
function withUnused({ degree, generators }: PermutationGroup, inputs: number): PermutationGroup {
  const unused = identity(inputs).slice(degree);
  const extended = generators.map((p) => [...p, ...unused]);
  return new PermutationGroup(inputs, [...extended, ...totalGroup(inputs, unused).generators]);
}

/** A job for each output, which puts the largest group yet found for it into `results`. */
export function outputJobs(circuit: Circuit, results: OutputGroup[], seed?: number): Job[] {
  const cones = new ConeWalker(circuit.aig);
  const list = new SummaryList();
  return circuit.outputs.map((output, k) => async (budget) => {
    const { group, exact } = await localGroup(circuit, cones, output, budget, seed);
    const key = `${group.degree} ${group.generators.join(' ')}`;
    const summary = list.summaries[list.positionOf(key, () => withUnused(group, circuit.inputs.length))];
    const better = BigInt(summary.order) >= BigInt(results[k]?.order ?? 0);
    if (better) results[k] = { name: output.name, ...summary, ...(exact ? {} : { exact }) };
    return exact;
  });
}

/** The group of each output on its own, over all the circuit's inputs. */
export async function classifyCircuit(whole: Circuit, options: ClassifyOptions = {}): Promise<OutputGroup[]> {
  const circuit = options.ignoreDontCares ? withoutDontCares(whole) : whole;
  const results: OutputGroup[] = [];
  await shareWork(outputJobs(circuit, results, options.seed), Budget.of(options), options.onProgress);
  return results;
}
