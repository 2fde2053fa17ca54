import { Presence } from '../runtime/memory.js';
import { Class } from '../runtime/statistics.js';
import { NONE } from '../runtime/tokens.js';
import type { Image, Instruction } from './code.js';
import { Addressing, Enable, Payload, PointerOp, Route, StoreOp, Target, Unit, Wired } from './controls.js';
import type { Action } from './tables.js';

/** The settings of the control fields that most tokens meet. */
export enum Path {
  /** The value is written to the word, and leaves a bubble. */
  wait,
  /** A goes to the destinations. */
  pass,
  /** A goes to the first destination if B is true, and otherwise to the second. */
  branch,
  /** The ALU's result goes to the destinations. */
  compute,
  /** B goes to the tag A, and A to the second destination. */
  send,
  /** The tag of the first destination goes to the tag A, and A to the second destination. */
  sendTag,
}

/** What the decode tables say for one instruction, port and presence state. */
export interface Plan {
  readonly path: Path;
  readonly class: Class;
  readonly next: Presence;
  /** By how much it changes the number of tokens that rest in frames. */
  readonly resting: number;
  /** Whether each operand is the memory word, rather than the token's value. */
  readonly aIsWord: boolean;
  readonly bIsWord: boolean;
  readonly op: number;
  readonly s: number;
  readonly first: number;
  readonly second: number;
}

/** One port of an instruction. Its word is at `offset + (frame & frameMask)`. */
export interface Port {
  readonly offset: number;
  readonly frameMask: number;
  /** By the word's presence state. A token without a plan goes through all the stages. */
  readonly plans: readonly (Plan | undefined)[];
}

const STATES: readonly Presence[] = [Presence.empty, Presence.full, Presence.waiting, Presence.deferred];

function forwardingPath({ unit, op, enable1, enable2 }: Action): Path | undefined {
  const isUnconditional = enable1 <= Enable.always && enable2 <= Enable.always;
  if (unit === Unit.alu) return isUnconditional ? Path.compute : undefined;
  if (unit !== Unit.pointer) return undefined;
  if (op === PointerOp.a && isUnconditional) return Path.pass;
  return op === PointerOp.test && enable1 === Enable.true && enable2 === Enable.false ? Path.branch : undefined;
}

function sendingPath(action: Action): Path | undefined {
  const { enable1, target1, payload1, enable2, target2, payload2 } = action;
  const offsets = action.unit === Unit.pointer && action.op === PointerOp.offset;
  const isPlain = action.route === Route.direct && !action.acknowledged && action.deferred === 0;
  const signals = enable2 === Enable.always && target2 === Target.dest1 && payload2 === Payload.a;
  const sends = enable1 === Enable.always && target1 === Target.y;
  if (!(offsets && isPlain && sends && (signals || enable2 === Enable.never))) return undefined;
  if (payload1 === Payload.b) return Path.send;
  return payload1 === Payload.tag1 ? Path.sendTag : undefined;
}

function pathOf(action: Action | undefined, storeOp: StoreOp): Path | undefined {
  if (action === undefined) return storeOp === StoreOp.write ? Path.wait : undefined;
  if (action.traps || storeOp > StoreOp.read) return undefined;
  return action.forwards ? forwardingPath(action) : sendingPath(action);
}

function destinationsOf({ dest1, dest2 }: Instruction, action: Action | undefined, path: Path): number[] {
  if (action === undefined) return [];
  if (path === Path.branch) return [dest1, dest2];
  const first = action.enable1 === Enable.always ? dest1 : NONE;
  if (path >= Path.send) return [first, action.enable2 === Enable.always ? dest1 : NONE];
  return [first, action.enable2 === Enable.always ? dest2 : NONE].filter((destination) => destination !== NONE);
}

function planOf(instruction: Instruction, port: number, state: Presence): Plan | undefined {
  const { opcode, registers, s } = instruction;
  const hasWord = opcode.addressing !== Addressing.none;
  const transition = opcode.transitions[(port << 4) | (hasWord ? state : Presence.empty)];
  if (!transition || registers || opcode.leftCodes !== 0 || opcode.rightCodes !== 0) return undefined;
  const { action } = transition;
  const { storeOp, next } = hasWord ? transition : { storeOp: StoreOp.none, next: state };
  const path = pathOf(action, storeOp);
  if (path === undefined) return undefined;
  const [first = NONE, second = NONE] = destinationsOf(instruction, action, path);
  return {
    path,
    class: action?.class ?? Class.bubble,
    next,
    resting: Number(next === Presence.waiting) - Number(state === Presence.waiting),
    aIsWord: storeOp === StoreOp.read && port !== action?.flip,
    bIsWord: storeOp === StoreOp.read && port === action?.flip,
    op: action?.op ?? 0,
    s,
    first,
    second,
  };
}

/**
 * Reads the decode tables ahead of a run, for every destination. The run-time system gets no plans, and nor does a
 * program that handles its own exceptions. `literals` is the address of the first literal.
 */
export function planPorts({ instructions, handler }: Image, literals: number): Port[] {
  return instructions.flatMap((instruction, address) => {
    const { addressing } = instruction.opcode;
    const isPlanned = address >= Wired.user && handler === NONE;
    const base = addressing === Addressing.literal ? literals : 0;
    return [0, 1].map((port) => ({
      offset: addressing === Addressing.none ? 0 : base + instruction.r,
      frameMask: addressing === Addressing.frame ? ~0 : 0,
      plans: STATES.map((state) => (isPlanned ? planOf(instruction, port, state) : undefined)),
    }));
  });
}
