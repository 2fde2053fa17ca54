import { isArithmetic, OPERATORS, Operator, operandCount } from '../runtime/operators.js';
import { Opcode } from './code.js';

/** A word that an instruction needs besides its tokens. */
export type Needs = 'block' | 'manager' | 'label' | 'entry' | 'constant' | 'array' | 'count';

export interface Form {
  readonly opcode: Opcode;
  readonly operands: 1 | 2;
  readonly argument?: number;
  readonly needs?: readonly Needs[];
  /** How many lists of destinations it has, if not one. */
  readonly lists?: 0 | 2;
}

/** Every instruction that assembly code may use, by its mnemonic. */
export const FORMS: ReadonlyMap<string, Form> = new Map<string, Form>([
  ...[...OPERATORS.filter(isArithmetic), Operator.index, Operator.mindex].map((argument): [string, Form] => [
    Operator[argument],
    { opcode: Opcode.compute, operands: operandCount(argument) === 2 ? 2 : 1, argument },
  ]),
  ['identity', { opcode: Opcode.identity, operands: 1 }],
  ['gate', { opcode: Opcode.identity, operands: 2 }],
  ['switch', { opcode: Opcode.switch, operands: 2, lists: 2 }],
  ['d', { opcode: Opcode.nextInitiation, operands: 1 }],
  ['d-inverse', { opcode: Opcode.firstInitiation, operands: 1 }],
  ['compress', { opcode: Opcode.compress, operands: 2 }],
  ['expand', { opcode: Opcode.expand, operands: 1, lists: 2 }],
  ['extract-tag', { opcode: Opcode.extractTag, operands: 1, needs: ['label'] }],
  ['change-tag', { opcode: Opcode.changeTag, operands: 2, needs: ['entry'] }],
  ['i-fetch', { opcode: Opcode.iFetch, operands: 1 }],
  ['i-store', { opcode: Opcode.iStore, operands: 2 }],
  ['m-take', { opcode: Opcode.mTake, operands: 1 }],
  ['m-put', { opcode: Opcode.mPut, operands: 2 }],
  ['allocate', { opcode: Opcode.allocate, operands: 2, needs: ['array'] }],
  ['increment', { opcode: Opcode.increment, operands: 1 }],
  ['decrement', { opcode: Opcode.decrement, operands: 1 }],
  ['get-context', { opcode: Opcode.getContext, operands: 1, needs: ['block'] }],
  ['invoke', { opcode: Opcode.invoke, operands: 1, needs: ['block', 'count', 'count'] }],
  ['store-constant', { opcode: Opcode.storeConstant, operands: 2, needs: ['constant'] }],
  ['release-context', { opcode: Opcode.releaseContext, operands: 1, lists: 0 }],
  ['create-manager', { opcode: Opcode.createManager, operands: 1, needs: ['manager', 'count'] }],
  ['use', { opcode: Opcode.use, operands: 2 }],
  ['exit', { opcode: Opcode.exit, operands: 1, lists: 0 }],
]);
