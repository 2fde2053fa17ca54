import type { Class } from '../runtime/statistics.js';
import type { Opcode, Place } from './instructions.js';

/** A value that has yet to be given a register or a slot: a node's, or past the nodes a quantum's end. */
export interface Variable {
  readonly variable: number;
  readonly waits?: boolean;
}

export interface Label {
  /** The dependence set of the quantum that starts here, if one does. */
  readonly set?: bigint;
}

/** An instruction before its variables and its target are placed. */
export interface Draft {
  readonly opcode: Opcode;
  readonly to: Place | Variable;
  readonly a: Place | Variable;
  readonly b: Place | Variable;
  readonly n: number;
  readonly target?: Label;
  readonly stops: boolean;
  readonly class: Class;
  readonly node: number;
}

export type Line = Draft | Label;

export function isDraft(line: Line): line is Draft {
  return 'opcode' in line;
}

/** The variables at which an instruction may suspend. */
export function awaited({ a, b }: Draft): number[] {
  return [a, b].flatMap((operand) => ('variable' in operand && operand.waits ? [operand.variable] : []));
}
