import type { CellLibrary, ReadOptions } from '../formats/format.js';
import { type CircuitFile, circuitFile } from '../formats/read.js';
import type { PackedTables } from '../formats/tt/tables.js';
import type { Circuit } from '../logic/circuit.js';
import { flatten } from '../netlist/flatten.js';
import { toCircuit } from '../netlist/lower.js';
import type { Design, Netlist } from '../netlist/model.js';
import { displayName, readSource } from '../node/files.js';
import { openCircuitFile } from '../node/load.js';
import type { Arguments } from './arguments.js';
import type { Options } from './command.js';
import { printDiagnostic } from './terminal.js';

/** The options of every command that reads circuits. */
export const CIRCUIT_OPTIONS: Options = {
  format: { value: 'NAME', help: 'the format of the input (default: by its extension, else by its content)' },
  expr: { value: 'TEXT', help: `an expression in place of a file, such as "ab+c'd" or "a & ~b | c"` },
  top: { value: 'NAME', help: 'the module to take as the circuit, in a file that holds several' },
  with: { value: 'FILE', help: 'another FHDL file, whose circuits the first may use; may be repeated' },
  liberty: { value: 'FILE', help: 'the Liberty library to which a gate-level netlist is mapped; may be repeated' },
};

/** A circuit named on the command line. It is read anew on each call and not kept, so many files take little memory. */
export interface CircuitInput {
  readonly name: string;
  /** As the file gives it: with its hierarchy, and not yet audited. */
  design(): Promise<Design>;
  /** Flat and audited. */
  netlist(): Promise<Netlist>;
  /** As an AIG, with its flip-flops cut. */
  circuit(): Promise<Circuit>;
  /** As bare tables if it is a `.tt` file of at most so many inputs, and otherwise as `circuit` gives it. */
  tablesOrCircuit(mostInputs: number): Promise<PackedTables | Circuit>;
}

function withWarningsShown<T extends Design | Netlist>(result: T): T {
  for (const warning of result.warnings ?? []) printDiagnostic({ severity: 'warning', ...warning });
  return result;
}

/** Flattens and audits a design, and prints the warnings. */
export function auditedNetlist(design: Design): Netlist {
  return withWarningsShown(flatten(design));
}

function circuitInput(name: string, open: () => Promise<CircuitFile>): CircuitInput {
  const design = async (file: CircuitFile): Promise<Design> => withWarningsShown(await file.design());
  const circuit = async (file: CircuitFile): Promise<Circuit> =>
    (await file.directCircuit()) ?? toCircuit(auditedNetlist(await design(file)));
  return {
    name,
    design: async () => design(await open()),
    netlist: async () => auditedNetlist(await design(await open())),
    circuit: async () => circuit(await open()),
    async tablesOrCircuit(mostInputs): Promise<PackedTables | Circuit> {
      const file = await open();
      const tables = await file.packedTables();
      return tables && tables.inputs <= mostInputs ? tables : circuit(file);
    },
  };
}

async function loadLibrary(paths: readonly string[]): Promise<CellLibrary | undefined> {
  if (paths.length === 0) return undefined;
  return (await import('../formats/liberty/read.js')).readLiberty(...paths.map(readSource));
}

/** The circuits of a command line, for `eachInput`: its files and each `--expr`, in order. There is at least one. */
export function circuitInputs(args: Arguments, files: readonly string[] = args.operands): CircuitInput[] {
  const options: ReadOptions = {
    format: args.text('format'),
    top: args.text('top'),
    with: args.all('with').map(readSource),
  };
  let library: Promise<CellLibrary | undefined> | undefined;
  const load = async (path: string): Promise<CircuitFile> => {
    library ??= loadLibrary(args.all('liberty'));
    return openCircuitFile(path, { ...options, liberty: await library });
  };
  const inputs = files.map((path) => circuitInput(displayName(path), () => load(path)));
  for (const [i, text] of args.all('expr').entries()) {
    const input = circuitInput(text, async () => circuitFile('<expr>', text, { format: 'expr' }));
    inputs.splice(args.operandsBefore('expr')[i] + i, 0, input);
  }
  if (inputs.length === 0) throw args.error('no circuit is given: name a file, - for standard input, or --expr TEXT');
  return inputs;
}
