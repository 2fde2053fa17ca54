import { counted } from '../../../base/text.js';
import { bitName } from '../../../netlist/model.js';
import { joinColumns, writtenColumns } from '../../../rom/language/raw-words.js';
import { type Log, mistake } from '../../../rom/syntax/log.js';
import type { Token } from '../../../rom/syntax/scanner.js';
import type { FhdlNet, NetworkBase, PlaNetwork } from '../model.js';
import { namesIn, type Statement } from '../syntax/operands.js';
import { Settings } from './attributes.js';
import { bodyOf, declaredWidths, fitPorts } from './ports.js';

interface PlaWord {
  readonly cube: string;
  readonly values: readonly Token[];
  readonly statement: Statement;
}

function plaWord(statement: Statement): PlaWord {
  const [first, ...rest] = statement.operands;
  if (rest.length === 0) throw mistake(statement.opcode, 'a plaword needs inputs and outputs', 'write plaword 1x0, 3');
  const text = namesIn(first).reduce((joined, part) => joined + part.text, '');
  const cube = text.replaceAll('_', '').replace(/x/gi, '-');
  if (!/^[01-]+$/.test(cube)) throw mistake(first, `'${text}' holds something other than 0, 1 and x`);
  return { cube, values: rest.flatMap(namesIn), statement };
}

function bitNames(ports: readonly FhdlNet[], fallback: string, width: number): string[] {
  const buses = ports.length > 0 ? ports : [{ name: fallback, width, range: { left: width - 1, right: 0 } }];
  return buses.flatMap((bus) => Array.from({ length: bus.width }, (_, position) => bitName(bus, position)));
}

function sum(widths: readonly number[]): number {
  return widths.reduce((total, width) => total + width, 0);
}

/** Reads a `pla`. Its outputs are the OR of the words that match, or with `invert=1` the NOR. */
export function readPla(base: NetworkBase, statements: readonly Statement[], log: Log): PlaNetwork {
  const words = bodyOf(statements, ['plaword'], log).flatMap(
    (statement) => log.attempt(() => plaWord(statement)) ?? [],
  );
  const columns = declaredWidths(base.outputs) ?? writtenColumns(words.map(({ values }) => values));
  const inputs = sum(declaredWidths(base.inputs) ?? [words[0]?.cube.length ?? 1]);
  const outputs = Math.max(1, sum(columns));
  fitPorts(base.inputs, inputs, 'a plaword');
  fitPorts(base.outputs, outputs, 'a plaword');
  const inverted = new Settings(base.attributes, base.span).flag('invert');
  const row = ({ cube, values, statement }: PlaWord): { inputs: string; outputs: string } => {
    if (cube.length !== inputs) {
      throw mistake(statement.operands[0], `the PLA has ${counted(inputs, 'input')}, but this word has ${cube.length}`);
    }
    const digits = joinColumns(values, columns, statement.opcode).toString(2).padStart(outputs, '0');
    return { inputs: cube, outputs: digits.replaceAll('0', '~').replaceAll('1', inverted ? '0' : '1') };
  };
  const table: PlaNetwork['table'] = {
    inputs: bitNames(base.inputs, 'in', inputs),
    outputs: bitNames(base.outputs, 'out', outputs),
    unlisted: inverted ? '1' : '0',
    rows: words.flatMap((word) => log.attempt(() => row(word)) ?? []),
  };
  return { ...base, kind: 'pla', table };
}
