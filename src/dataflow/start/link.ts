import { GatefoldError } from '../../base/errors.js';
import type { Span } from '../../base/source.js';
import { didYouMean } from '../../base/suggest.js';
import type { Origin } from '../runtime/machine.js';
import {
  ABSENT,
  classOf,
  type Instruction,
  labelAt,
  Op,
  type Operand,
  type StartCode,
  workOf,
} from './instructions.js';

export interface Label {
  readonly label: string;
  readonly span?: Span;
}

/** An instruction whose labels are still names. */
export interface Statement {
  readonly op: Op;
  readonly n?: number;
  readonly operands: readonly (Operand | Label)[];
  readonly text: string;
  readonly origin: Origin;
}

export type Line = Statement | Label;

function placeLabels(lines: readonly Line[]): Map<string, number> {
  const labels = new Map<string, number>();
  let address = 0;
  for (const line of lines) {
    if (!('label' in line)) address++;
    else if (!labels.has(line.label)) labels.set(line.label, address);
    else {
      const first = lines.find((other): other is Label => 'label' in other && other.label === line.label);
      const notes = [{ message: 'first defined here', span: first?.span }];
      throw new GatefoldError(`the label '${line.label}' is defined twice`, { span: line.span, notes });
    }
  }
  return labels;
}

/** Gives every label its address. Running off the end is blamed on the last statement. */
export function link(lines: readonly Line[]): Pick<StartCode, 'instructions' | 'labels'> {
  const labels = placeLabels(lines);
  const resolve = (operand: Operand | Label): Operand => {
    if (!('label' in operand)) return operand;
    const address = labels.get(operand.label);
    if (address !== undefined) return labelAt(address);
    const hint = didYouMean(operand.label, labels.keys());
    throw new GatefoldError(`there is no label '${operand.label}'`, { span: operand.span, hint });
  };
  const statements = lines.filter((line): line is Statement => 'op' in line);
  statements.push({ op: Op.end, operands: [], text: '', origin: statements[statements.length - 1].origin });
  const instructions = statements.map(({ op, n = 0, operands, text, origin }): Instruction => {
    const [a = ABSENT, b = ABSENT, c = ABSENT] = operands.map(resolve);
    return { op, n, a, b, c, class: classOf(op, n), work: workOf(op), isSystem: !origin.span, text, origin };
  });
  return { instructions, labels };
}

export function listing({ instructions, labels }: StartCode): string {
  const before = instructions.map(() => '');
  for (const [label, address] of labels) before[address] += `${label}:\n`;
  const lines = instructions.map(
    ({ text }, address) => `${before[address]}${text && `${String(address).padStart(6)}  ${text}`}`,
  );
  return lines.join('\n').trimEnd();
}
