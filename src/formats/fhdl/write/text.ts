import { UniqueNames } from '../../../netlist/unique-names.js';
import { quote } from '../../../rom/syntax/scanner.js';
import { TextBuilder } from '../../text-builder.js';
import { builtInType } from '../gates/catalogue.js';
import { isCircuitKeyword } from '../networks/circuit.js';
import { isBlockKeyword } from '../syntax/blocks.js';

const COLUMN = 8;
const LINE_LENGTH = 100;

/** FHDL text in three columns: label, opcode and operands. */
export class FhdlText {
  private readonly out: TextBuilder = new TextBuilder();

  statement(opcode: string, operands: readonly string[] = [], label?: string): void {
    const head = `${label === undefined ? '' : `${quote(label)}:`}`.padEnd(COLUMN - 1);
    let line = `${head} ${opcode.padEnd(COLUMN - 1)}`;
    for (const [index, operand] of operands.entries()) {
      if (index > 0 && line.length + operand.length > LINE_LENGTH) {
        this.out.line(line);
        line = ' '.repeat(2 * COLUMN - 1);
      }
      line += ` ${operand}${index < operands.length - 1 ? ',' : ''}`;
    }
    this.out.line(line.trimEnd());
  }

  blank(): void {
    this.out.line('');
  }

  text(): string {
    return this.out.text();
  }
}

/** Names for networks that differ even when case is ignored, and that mean nothing else as opcodes. */
export class NetworkNames {
  private readonly taken: UniqueNames;

  constructor(main: string) {
    this.taken = new UniqueNames([main.toLowerCase()]);
  }

  claim(wanted: string): string {
    const keyword = wanted.toLowerCase();
    const suffix = builtInType(keyword) || isCircuitKeyword(keyword) || isBlockKeyword(keyword) ? '_' : '';
    return wanted + this.taken.claim(keyword + suffix).slice(keyword.length);
  }
}
