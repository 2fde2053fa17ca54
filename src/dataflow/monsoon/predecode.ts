// The decode tables and the code, compiled ahead of a run into one flat row of numbers for each port of each instruction.
// A row is made from what the tables say, never from an instruction's name, so a user's microcode gains as much.
import { Operator } from '../runtime/operators.js';
import { NONE } from '../runtime/tokens.js';
import type { Image, Instruction } from './code.js';
import { Addressing, Enable, Payload, PointerOp, Route, State, StoreOp, Target, Unit, Wired } from './controls.js';
import type { Action } from './tables.js';

/** The patterns of presence maps that have a short way. */
export enum Access {
  general,
  none,
  match,
  frameWord,
  literal,
}

/** The same for second-level words. From `passA` to `alu`, they only pass Y to the instruction's own destinations. */
export enum Work {
  general,
  passA,
  branch,
  add,
  sub,
  compare,
  alu,
  /** B goes to the tag A, moved on by the instruction's s, and A to the first destination. */
  send,
}

export enum Column {
  access,
  /** A word of the frame, or a literal's address. */
  word,
  /** 1 if the token's value is B. */
  swaps,
  work,
  class,
  /** Or the offset of a send. */
  operator,
  /** The token that recirculates and the one that is queued; or those for true and for false. */
  first,
  second,
}

export const ROW_BITS = 3;

export interface Predecoded {
  readonly rows: Int32Array;
  /** By port, for `Work.general`. */
  readonly actions: readonly (Action | undefined)[];
}

function accessOf({ opcode }: Instruction, port: number): { access: Access; action?: Action } {
  const general = { access: Access.general };
  if ((port === 0 ? opcode.leftCodes : opcode.rightCodes) !== 0) return general;
  const byState = opcode.transitions.slice(port << 5, (port << 5) + 8);
  const [empty, , waiting] = byState;
  if (opcode.addressing === Addressing.none) return { access: Access.none, action: empty?.action };
  const reads = byState.every(
    (entry, state) => entry?.storeOp === StoreOp.read && entry.next === state && entry.action === empty?.action,
  );
  if (reads) {
    return {
      access: opcode.addressing === Addressing.frame ? Access.frameWord : Access.literal,
      action: empty?.action,
    };
  }
  const settles = empty?.storeOp === StoreOp.write && empty.next === State.waiting && !empty.action;
  const fires = waiting?.storeOp === StoreOp.read && waiting.next === State.empty;
  const matches = opcode.addressing === Addressing.frame && settles && fires;
  return matches ? { access: Access.match, action: waiting.action } : general;
}

function isSend(action: Action): boolean {
  const { unit, op, enable1, target1, payload1, enable2, target2, payload2 } = action;
  const isPlain =
    !action.traps && !action.acknowledged && action.route === Route.direct && (action.emask | action.deferred) === 0;
  const sends =
    unit === Unit.pointer &&
    op === PointerOp.offset &&
    enable1 === Enable.always &&
    target1 === Target.y &&
    payload1 === Payload.b;
  return isPlain && sends && enable2 === Enable.always && target2 === Target.dest1 && payload2 === Payload.a;
}

function workOf(action: Action): Work {
  const { forwards, traps, emask, unit, op, enable1, enable2 } = action;
  if (isSend(action)) return Work.send;
  if (!forwards || traps || emask !== 0) return Work.general;
  if (unit === Unit.pointer && op === PointerOp.test) {
    return enable1 === Enable.true && enable2 === Enable.false ? Work.branch : Work.general;
  }
  if (enable1 > Enable.always || enable2 > Enable.always) return Work.general;
  if (unit === Unit.pointer) return op === PointerOp.a ? Work.passA : Work.general;
  if (unit !== Unit.alu) return Work.general;
  if (op === Operator.add) return Work.add;
  if (op === Operator.sub) return Work.sub;
  return op === Operator.lt || op === Operator.le ? Work.compare : Work.alu;
}

export function predecode({ instructions }: Image, literals: number): Predecoded {
  const rows = new Int32Array((2 * instructions.length) << ROW_BITS);
  const actions = Array.from({ length: 2 * instructions.length }, (_, code) => {
    const instruction = instructions[code >> 1];
    const { access, action } = accessOf(instruction, code & 1);
    if (!action || instruction.registers || code >> 1 < Wired.user) return undefined;
    const work = workOf(action);
    const enabled = [
      action.enable1 === Enable.never ? NONE : instruction.dest1,
      action.enable2 === Enable.never ? NONE : instruction.dest2,
    ];
    const [first = NONE, second = NONE] = work === Work.branch ? enabled : enabled.filter((to) => to !== NONE);
    const word = instruction.r + (access === Access.literal ? literals : 0);
    const rest = work === Work.send ? [instruction.s, instruction.dest1, NONE] : [action.op, first, second];
    rows.set([access, word, (code & 1) ^ action.flip, work, action.class, ...rest], code << ROW_BITS);
    return action;
  });
  return { rows, actions };
}
