import { formatNames } from '../../formats/registry.js';
import type { Design } from '../../netlist/model.js';
import { type Command, Exit, type ExitStatus } from '../command.js';
import { auditedNetlist, CIRCUIT_OPTIONS, circuitInputs } from '../load-circuit.js';
import { outputFormat, saveCircuit } from '../save-circuit.js';
import { printJson } from '../terminal.js';

function fullySpecified(design: Design): Design {
  if (design.top.ports.every((port) => !port.dontCares)) return design;
  const top = { ...design.top, ports: design.top.ports.map((port) => ({ ...port, dontCares: undefined })) };
  const modules = design.modules.map((module) => (module === design.top ? top : module));
  return { ...design, top, modules, table: undefined };
}

export const command: Command = {
  summary: 'Write a circuit in another format',
  usage: 'FILE (-o OUT | --to NAME) [options]',
  description: `Warns of anything that the new format cannot hold. The formats are ${formatNames('writer').join(', ')}.`,
  options: {
    out: { value: 'OUT', short: 'o', help: 'the file to write, in the format of its extension; .gz packs it' },
    to: { value: 'NAME', help: 'the format to write, to standard output unless -o is given' },
    'ignore-dont-cares': { help: "give each don't-care a fixed value, even in a format that could keep it" },
    ...CIRCUIT_OPTIONS,
  },
  examples: ['gatefold convert examples/adder4.bench --to blif', `gatefold convert --expr "ab+c'd" --to csv`],
  async run(args): Promise<ExitStatus> {
    const [input, ...others] = circuitInputs(args);
    if (others.length > 0) throw args.error('convert takes one circuit; name the file to write with -o');
    const named = args.text('to');
    const path = args.text('out') ?? '-';
    if (path === '-' && named === undefined) throw args.error('name a file with -o OUT, or a format with --to NAME');
    if (path === '-' && args.json) throw args.error('--json needs -o OUT, since the circuit would share its output');
    const format = outputFormat(path, named);
    const design = await input.design();
    auditedNetlist(design);
    const subject = args.flag('ignore-dont-cares') ? fullySpecified(design) : design;
    await saveCircuit(path, subject, format, { timeout: args.timeout });
    if (args.json) printJson({ file: input.name, written: path, format });
    return Exit.done;
  },
};
