import { Type } from '../runtime/values.js';
import { constant, inRegister, Op, type Operand, Register } from './instructions.js';
import type { Label, Line } from './link.js';
import { statement } from './statements.js';

/** Each request has a handler of its own name, and of that name and `_ack` if it wants an acknowledgement. */
export function handlerLabel(name: string): string {
  return `rmem.${name}`;
}

/** The code of the remote-memory coprocessor (Nikhil et al., §3.5 and §4.2). The cell's address comes in sFP. */
export function memoryHandlers(): Line[] {
  const [cell, v1, v2, v3, x] = [Register.sFP, Register.sV1, Register.sV2, Register.sV3, Register.general].map((r) =>
    inRegister(r),
  );
  const at = (name: string): Label => ({ label: handlerLabel(name) });
  const line = (op: Op, ...operands: (Operand | Label)[]): Line => statement(op, operands);
  const handler = (name: string, ...body: Line[]): Line[] => [at(name), ...body, line(Op.next)];
  const acknowledge = line(Op.start, v2, v3, constant(Type.int, 0));
  const writing = (name: string, op: Op): Line[] => [
    ...handler(name, line(op, cell, v1)),
    ...handler(`${name}_ack`, line(op, cell, v1), acknowledge),
  ];
  return [
    // This one answers a reader that was pending. It comes first, since no label can name address 0.
    ...handler('resume', line(Op.start, v2, v3, v1)),
    ...handler('rload', line(Op.load, x, cell), line(Op.start, v1, v2, x)),
    ...writing('rstore', Op.store),
    ...handler('iload', line(Op.jfull, cell, at('rload')), line(Op.defer, cell, v1, v2)),
    ...writing('istore', Op.fill),
    ...handler('take', line(Op.jfull, cell, at('take_full')), line(Op.defer, cell, v1, v2)),
    ...handler('take_full', line(Op.load, x, cell), line(Op.clear, cell), line(Op.start, v1, v2, x)),
    ...writing('put', Op.offer),
  ];
}
