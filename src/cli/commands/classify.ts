import { formatNamed, formatOfPath } from '../../formats/registry.js';
import { parseTruthTables } from '../../formats/tt/tables.js';
import { selectOutputs } from '../../logic/circuit.js';
import { readSource } from '../../node/files.js';
import { classifyReport } from '../../report/classify.js';
import {
  type Classified,
  classifyOutputs,
  classifyRun,
  type Request,
  tableInputNames,
} from '../../symmetry/classify/classify.js';
import { MAX_ORBIT_INPUTS } from '../../symmetry/universal/boolean-orbits.js';
import { parseGroup } from '../../symmetry/universal/group-text.js';
import { SymmetryLibrary } from '../../symmetry/universal/library.js';
import { readLibrary } from '../../symmetry/universal/library-text.js';
import type { Arguments, Shard } from '../arguments.js';
import { type Command, Exit, type ExitStatus, type JsonObject } from '../command.js';
import { eachInput } from '../each-input.js';
import { CIRCUIT_OPTIONS, circuitInputs } from '../load-circuit.js';
import { progressLine } from '../terminal.js';

const DEFAULT_TIMEOUT = 60;

/** The stretch of `count` functions that falls to a shard. */
function stretch(count: number, part: Shard = { index: 1, count: 1 }): [number, number] {
  return [Math.floor((count * (part.index - 1)) / part.count), Math.floor((count * part.index) / part.count)];
}

function isTableFile(args: Arguments, path: string | undefined): path is string {
  const named = args.text('format');
  return path !== undefined && (named === undefined ? formatOfPath(path) : formatNamed(named))?.name === 'tt';
}

function statusOf(functions: readonly Classified[]): ExitStatus {
  if (functions.some(({ exact, verdict }) => exact === false || verdict === 'undecided')) return Exit.undecided;
  return functions.some(({ verdict }) => verdict === 'refuted') ? Exit.no : Exit.done;
}

export const command: Command = {
  summary: "Name each output's exact symmetry group, or test it against a group or a library",
  usage: 'FILE… [options]',
  description: [
    'Each output is taken over all the declared inputs. A .tt file may hold millions of functions.',
    'A GROUP is generators in cycle notation, by name or by number from 1, such as "(a b)(c d), (1 3)"; or total,',
    'rotational or dihedral, on all the inputs or on some, as in "dihedral (a c b d)"; or "partial (a b) (c d e)".',
    `\`gatefold orbits\` writes libraries. A wide circuit gets ${DEFAULT_TIMEOUT} seconds unless --timeout says otherwise.`,
  ].join('\n'),
  options: {
    group: { value: 'GROUP', help: 'test for this symmetry; the status is 1, with a counterexample, if it fails' },
    library: { value: 'FILE', help: 'find the first entry that fits; in a library of fewer inputs, for each subset' },
    subsets: { value: 'K', help: 'list the sets of K inputs that have a symmetry of their own' },
    together: { help: 'take all the outputs as one function' },
    output: { value: 'NAME', help: 'take only this output; may be repeated' },
    'ignore-dont-cares': { help: "take the circuit's own value on unspecified rows" },
    ...CIRCUIT_OPTIONS,
  },
  examples: [
    'gatefold classify examples/symmetric.tt',
    'gatefold classify --expr "ab+cd" --group "dihedral (a c b d)"',
    'gatefold orbits 3 | gatefold classify --expr "abc+d" --library - --json',
  ],

  async run(args): Promise<ExitStatus> {
    const [groupText, libraryPath] = [args.text('group'), args.text('library')];
    const shared: Request = {
      library: libraryPath === undefined ? undefined : new SymmetryLibrary(readLibrary(readSource(libraryPath))),
      subsets: args.integer('subsets', 2, MAX_ORBIT_INPUTS),
      together: args.flag('together'),
      ignoreDontCares: args.flag('ignore-dont-cares'),
      timeout: args.timeout ?? DEFAULT_TIMEOUT,
      seed: args.seed,
    };
    const inputs = circuitInputs(args).map((input, i) => ({ ...input, path: args.operands.at(i) }));
    const classify = async (input: (typeof inputs)[number], part: Shard | undefined): Promise<Classified[]> => {
      const request = (names: readonly string[]): Request => ({
        ...shared,
        group: groupText === undefined ? undefined : parseGroup(groupText, names),
        onProgress: progressLine(`${input.name}: functions classified`),
      });
      if (isTableFile(args, input.path) && !args.flag('output')) {
        const { inputs: size, count, wordsPerTable, words } = parseTruthTables(readSource(input.path));
        const [first, end] = stretch(count, part);
        const run = { inputs: size, first, words: words.subarray(first * wordsPerTable, end * wordsPerTable) };
        return classifyRun(run, request(tableInputNames(size)));
      }
      const circuit = selectOutputs(await input.circuit(), args.all('output'));
      const outputs = circuit.outputs.slice(...stretch(circuit.outputs.length, part));
      return classifyOutputs({ ...circuit, outputs }, request(circuit.inputs));
    };
    return eachInput(
      args,
      inputs,
      async (input, part) => {
        const outputs = await classify(input, part);
        return { status: statusOf(outputs), json: () => ({ outputs }), text: () => classifyReport(outputs) };
      },
      { splits: !shared.together },
    );
  },

  merge: (parts): JsonObject => ({
    ...parts[0],
    outputs: parts.flatMap(({ outputs }) => [...(outputs as Classified[])]),
  }),
};
