import type { Origin } from '../runtime/machine.js';
import { Operator } from '../runtime/operators.js';
import { literalText, type Shape } from '../runtime/values.js';
import { Op, type Operand, Register, WORD } from './instructions.js';
import type { Label, Statement } from './link.js';

export function registerName(register: number): string {
  return register < Register.general ? Register[register] : `r${register - Register.general}`;
}

function operandText(operand: Operand | Label, shapes: readonly Shape[]): string {
  if ('label' in operand) return operand.label;
  if (operand.register < 0) return literalText(operand, shapes);
  return registerName(operand.register) + (operand.offset === 0 ? '' : `[${WORD * operand.offset}]`);
}

interface Details {
  readonly n?: number;
  readonly origin?: Origin;
  readonly shapes?: readonly Shape[];
  readonly comment?: string;
}

/** A generated statement, with its text in the paper's notation. */
export function statement(op: Op, operands: readonly (Operand | Label)[], details: Details = {}): Statement {
  const { n = 0, origin = {}, shapes = [], comment } = details;
  const name = op === Op.compute ? Operator[n] : Op[op];
  const text = `${name} ${operands.map((operand) => operandText(operand, shapes)).join(', ')}`.trimEnd();
  return { op, n, operands, origin, text: comment ? `${text} -- ${comment}` : text };
}
