// Everything that `classify` reports, for a circuit or for a file of tables.
import { Budget } from '../../base/budget.js';
import { GatefoldError } from '../../base/errors.js';
import { type Circuit, withoutDontCares } from '../../logic/circuit.js';
import { circuitTables } from '../../logic/tabulate.js';
import { type TruthTable, wordCount } from '../../logic/truth-table.js';
import { findGroup } from '../groups/find-group.js';
import { tableGroup } from '../groups/table-group.js';
import { MAX_ORBIT_INPUTS } from '../universal/boolean-orbits.js';
import { testGroup } from '../universal/test-group.js';
import { type ClassifyOptions, classifyCircuit, type OutputGroup } from './classify-circuit.js';
import { classifyTables, type TableClassification, tableAt } from './classify-tables.js';
import { type Answers, type Inquiries, inquirer, testAnswers } from './inquiries.js';
import { shareTime } from './share-time.js';
import { summaryOf } from './summary.js';

export type Classified = OutputGroup & Answers;

export interface Request extends ClassifyOptions, Inquiries {
  /** Take all the outputs as one function. */
  readonly together?: boolean;
}

/** Tables of one size, end to end. Their inputs are x0, x1, …, and the first is called f followed by `first`. */
interface TableRun {
  readonly inputs: number;
  readonly words: Int32Array;
  readonly first: number;
}

/** The groups of a run of tables, without an object for each of what may be millions. */
export interface ClassifiedRun extends TableClassification {
  readonly first: number;
}

/** The name under which the outputs are reported when they are taken together. */
const TOGETHER = 'all';

export function tableInputNames(inputs: number): string[] {
  return Array.from({ length: inputs }, (_, input) => `x${input}`);
}

function inquires({ group, library, subsets }: Inquiries): boolean {
  return group !== undefined || library !== undefined || subsets !== undefined;
}

export function listRun({ groups, positions, first }: ClassifiedRun): Classified[] {
  return Array.from(positions, (position, i) => {
    const { order, kind, structure } = groups[position];
    return { name: `f${first + i}`, order, kind, structure };
  });
}

/** The result is a list only if more is asked than each table's group. */
export function classifyRun({ inputs, words, first }: TableRun, request: Request): ClassifiedRun | Classified[] {
  const ask = inquires(request) ? inquirer(tableInputNames(inputs), request) : undefined;
  if (request.together) {
    const tables = Array.from({ length: words.length / wordCount(inputs) }, (_, i) => tableAt(inputs, words, i));
    return [{ name: TOGETHER, ...summaryOf(tableGroup(inputs, tables)), ...ask?.(tables) }];
  }
  const run = { ...classifyTables(inputs, words, request.onProgress), first };
  return ask ? listRun(run).map((result, i) => Object.assign(result, ask([tableAt(inputs, words, i)]))) : run;
}

function tablesOf(circuit: Circuit): TruthTable[] {
  return circuitTables(circuit).flatMap(({ value, care }) => [value, care]);
}

async function answersFor(
  functions: readonly Circuit[],
  names: readonly string[],
  request: Request,
  budget: Budget,
): Promise<Answers[]> {
  if (!inquires(request)) return [];
  if (names.length <= MAX_ORBIT_INPUTS) return functions.map(tablesOf).map(inquirer(names, request));
  const { group, library, subsets, seed } = request;
  if (!group || library || subsets !== undefined) {
    throw new GatefoldError(`libraries and subsets are for at most ${MAX_ORBIT_INPUTS} inputs, not ${names.length}`, {
      hint: '`gatefold group` finds every symmetry of a circuit of any width',
    });
  }
  const answers: Answers[] = [];
  await shareTime(functions.length, budget, undefined, async (i, { secondsLeft }) => {
    answers[i] = testAnswers(await testGroup(functions[i], group, { timeout: secondsLeft, seed }), names);
    return answers[i].verdict !== 'undecided';
  });
  return answers;
}

async function groupTogether(circuit: Circuit, options: ClassifyOptions): Promise<OutputGroup> {
  const { order, kind, structure, exact } = await findGroup(circuit, options);
  return { name: TOGETHER, order, kind, structure, ...(exact ? {} : { exact }) };
}

export async function classifyOutputs(whole: Circuit, request: Request): Promise<Classified[]> {
  const circuit = request.ignoreDontCares ? withoutDontCares(whole) : whole;
  const budget = Budget.ofSeconds(request.timeout);
  const functions = request.together ? [circuit] : circuit.outputs.map((output) => ({ ...circuit, outputs: [output] }));
  const answers = await answersFor(functions, circuit.inputs, request, budget.atMost(budget.secondsLeft / 2));
  const options = { timeout: budget.secondsLeft, seed: request.seed, onProgress: request.onProgress };
  const groups = request.together ? [await groupTogether(circuit, options)] : await classifyCircuit(circuit, options);
  return groups.map((group, i) => ({ ...group, ...answers[i] }));
}
