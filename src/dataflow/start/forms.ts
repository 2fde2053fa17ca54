import { isArithmetic, OPERATORS, Operator, operandCount } from '../runtime/operators.js';
import { Op } from './instructions.js';

/**
 * What an operand may be. A `value` is a register, a number or a label; a `target` is a register or a label;
 * `memory` is a register with perhaps a displacement; a `counter` is a slot of the handler's frame.
 */
export type OperandKind = 'register' | 'value' | 'target' | 'memory' | 'counter';

export interface Form {
  readonly op: Op;
  readonly n?: number;
  readonly operands: readonly OperandKind[];
  /** Whether the last operand may be left out. */
  readonly lastIsOptional?: boolean;
}

function forms(
  ops: readonly Op[],
  operands: readonly OperandKind[],
  lastIsOptional: boolean = false,
): [string, Form][] {
  return ops.map((op) => [Op[op], { op, operands, lastIsOptional }]);
}

function computing(name: string, n: Operator): [string, Form] {
  return [
    name,
    { op: Op.compute, n, operands: ['register', ...new Array<OperandKind>(operandCount(n)).fill('value')] },
  ];
}

/** Every instruction that assembly code may use, by its mnemonic. */
export const FORMS: ReadonlyMap<string, Form> = new Map([
  ...[...OPERATORS.filter(isArithmetic), Operator.array, Operator.index].map((n) => computing(Operator[n], n)),
  computing('fadd', Operator.add),
  computing('fsub', Operator.sub),
  computing('fmul', Operator.mul),
  computing('fdiv', Operator.quotient),
  ...forms([Op.cmp], ['register', 'value', 'value']),
  ...forms([Op.move], ['register', 'value']),
  ...forms([Op.load], ['register', 'memory']),
  ...forms([Op.store], ['memory', 'value']),
  ...forms([Op.jump], ['target']),
  ...forms([Op.jeq, Op.jne, Op.jlt, Op.jle, Op.jgt, Op.jge, Op.jtrue, Op.jfalse, Op.link], ['register', 'target']),
  ...forms([Op.next, Op.ffree], []),
  ...forms([Op.start], ['target', 'register', 'value'], true),
  ...forms([Op.post], ['target', 'register']),
  ...forms([Op.join], ['counter', 'value', 'target']),
  ...forms([Op.rload, Op.iload, Op.take], ['memory', 'target']),
  ...forms([Op.rstore, Op.istore, Op.put], ['memory', 'value', 'target'], true),
  ...forms([Op.falloc], ['register']),
]);
