import { selectOutputs } from '../../logic/circuit.js';
import { toCircuit } from '../../netlist/lower.js';
import { minimizationReport } from '../../report/minimization.js';
import { coverToDesign } from '../../synthesis/minimize/design.js';
import { minimize } from '../../synthesis/minimize/minimize.js';
import type { Minimization, TwoLevel } from '../../synthesis/minimize/result.js';
import { type Command, Exit, type ExitStatus, worstOf } from '../command.js';
import { eachInput } from '../each-input.js';
import { auditedNetlist, circuitInputs } from '../load-circuit.js';
import { outputFormat } from '../save-circuit.js';
import {
  DEFAULT_TIMEOUT,
  SYNTHESIS_OPTIONS,
  saveProved,
  searchLimits,
  targetFile,
  warnUndecided,
} from '../synthesis-options.js';
import { printDiagnostic, progressLine } from '../terminal.js';

/** A PLA has two levels, so it takes the plain cover where the result has XOR gates in front. */
function coverFor(path: string, result: Minimization): TwoLevel {
  if (!result.plain || outputFormat(path) !== 'pla') return result;
  if (result.xors > 0) {
    printDiagnostic({
      severity: 'warning',
      message: `a PLA cannot hold XOR gates, so ${path} gets the plain cover`,
      hint: 'write BLIF, Verilog or AIGER',
    });
  }
  return result.plain;
}

export const command: Command = {
  summary: 'Find a small sum of products for each output, with or without XOR gates in front',
  usage: 'FILE… [options]',
  description: [
    "Outputs share cubes, and don't-cares are used. The report says when the number of cubes is proved the least.",
    `Each file gets ${DEFAULT_TIMEOUT} seconds unless --timeout says otherwise.`,
  ].join('\n'),
  options: {
    linear: { help: 'search for one layer of XOR gates on the inputs that makes the cover smaller' },
    separate: { help: 'minimise each output on its own, sharing no cubes' },
    effort: { value: 'N', help: 'allow each step N times the work, for smaller covers and more proofs (default 1)' },
    formulas: { help: 'print the formulas, however long they are' },
    out: { short: 'o', value: 'FILE', help: 'write the cover as a PLA or a circuit, proved equivalent' },
    ...SYNTHESIS_OPTIONS,
  },
  examples: [`gatefold minimize --expr "ab + a'c + bc"`, 'gatefold minimize examples/adder4.bench --linear'],

  async run(args): Promise<ExitStatus> {
    const inputs = circuitInputs(args);
    const path = targetFile(args, inputs);
    if (path !== undefined) outputFormat(path);
    const limits = searchLimits(args);
    const options = {
      linear: args.flag('linear'),
      separate: args.flag('separate'),
      effort: args.integer('effort', 1, 1e9),
    };
    return eachInput(args, inputs, async (input) => {
      const design = await input.design();
      const circuit = selectOutputs(toCircuit(auditedNetlist(design)), args.all('output'));
      const onProgress = progressLine(`${input.name}: outputs minimised`);
      const result = minimize(circuit, { ...limits, ...options, table: design.table, onProgress });
      const status = warnUndecided(input.name, result.outputs);
      const saved =
        path === undefined
          ? Exit.done
          : await saveProved(path, await coverToDesign(circuit, coverFor(path, result), limits));
      return {
        status: worstOf(status, saved),
        json: () => result,
        text: () => minimizationReport(result, { formulas: args.flag('formulas') }),
      };
    });
  },
};
