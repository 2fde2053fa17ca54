// The values of the decode tables' fields. The ROM source gets an equate for each, under the name in its comment.

/** EA: where the instruction's memory operand is. `Ea…` */
export enum Addressing {
  none,
  frame,
  literal,
}

/** STATES, NEXT: a word's three presence bits. The first four are those of every machine. `If…`, `Now…` */
export enum State {
  empty,
  full,
  waiting,
  deferred,
  /** For presence maps that count. Like `waiting`, these stand for tokens that have come. */
  one,
  two,
  three,
  four,
}

export const holdsToken = (state: State): boolean => state === State.waiting || state >= State.one;

/** FOP: what happens to the value part of that word. `Fop…` */
export enum StoreOp {
  none,
  read,
  write,
  exchange,
  /** Writes the tag of the requesting fetch's `resume`. */
  defer,
  /** Exchanges the word with the tag of the requesting fetch's `chain`, which also becomes the token's value. */
  chain,
}

/** UNIT: the function unit. `Unit…` */
export enum Unit {
  /** Pointers and tags. Its condition is that B is a tag, except for `test`. */
  pointer,
  /** Any `Operator`. Its condition is that Y is not zero. */
  alu,
  /** Machine control, for the run-time system. */
  control,
  /** The bits and the type of a word. Its condition is that Y is not zero. */
  word,
}

/** OP for the word unit. `Word…` */
export enum WordOp {
  and,
  or,
  xor,
  not,
  /** A moved up by B places, or down if B is negative. */
  shift,
  getType,
  setType,
}

/** EMASK: the results that raise an exception. `On…` */
export enum Condition {
  zero = 1,
  negative = 2,
}

/** Why a thread is in the program's handler, as `get_status` gives it. */
export enum Cause {
  trap,
  arithmetic,
  type,
  presence,
}

/** OP for the pointer unit. `Piu…` */
export enum PointerOp {
  a,
  b,
  /** Y is A, and the condition is the boolean B. */
  test,
  /** The tag A, moved on by the instruction's s. */
  offset,
  /** The address of word s in the frame of tag A. */
  frameWord,
  /** The address of field s of the object A. */
  objectWord,
  /** The address A, moved on by B words. */
  step,
}

/** OP for the machine control unit. `Mcu…` */
export enum ControlOp {
  getA,
  getB,
  takeFrame,
  giveFrame,
  takeHeap,
  extendRing,
  take,
  put,
  secondWrite,
  getStatus,
  getPresence,
  setPresence,
}

/** EN1, EN2: when a token is formed. `When…` */
export enum Enable {
  never,
  always,
  true,
  false,
}

/** TO1, TO2: a token's tag. `To…` */
export enum Target {
  dest1,
  dest2,
  y,
  /** A request to the handler WIRED, at the address Y. */
  request,
  /** The instruction and port that the token came to. */
  self,
  /** The destinations of the instruction that raised the exception. */
  resume1,
  resume2,
}

/** VAL1, VAL2: a token's value. `Val…` */
export enum Payload {
  y,
  a,
  b,
  /** The tag of a destination. */
  tag1,
  tag2,
}

/** RECIRC: what becomes of the first token that stays on the processor. `Queue…` */
export enum Route {
  /** It goes straight back into the pipeline, and a second one joins the user queue. */
  direct,
  system,
  /** Behind every token of the user queue. */
  aside,
}

/** The first addresses of instruction memory: handlers for requests, and then for exceptions. `Wired…` */
export enum Wired {
  fetch,
  store,
  take,
  put,
  read,
  write,
  frame,
  release = Wired.frame + 3,
  heap,
  ring = Wired.heap + 2,
  /** Not an address: the handler that the program names. */
  user,
}

/** The run-time system, at the addresses of `Wired`. Each handler falls through to its end. */
export const SYSTEM_CODE: readonly (readonly string[])[] = [
  ['serve_fetch'],
  ['serve_store'],
  ['serve_take'],
  ['serve_put'],
  ['serve_read'],
  ['serve_write'],
  ['get_xa', 'take_frame', 'resume'],
  ['give_frame'],
  ['take_heap', 'resume'],
  ['extend_ring'],
];

/** The words with which a loop's frame starts. */
export enum RingWord {
  /** How many frames may still be added after this one. */
  room = 1,
  /** How many were added before it. */
  position,
  /** The frame to which the ring closes. */
  close,
  /** The tag of the frame before. */
  previous,
  /** Where the predicate meets the tag of the frame after. It is `deferred` until that frame exists. */
  next,
  constants,
}
