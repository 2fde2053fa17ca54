import type { Cluster } from '../runtime/cluster.js';
import { Fault } from '../runtime/fault.js';
import type { Runtime } from '../runtime/runtime.js';
import { NONE, type TokenPool } from '../runtime/tokens.js';
import { addressPart, highPart, pack, Type } from '../runtime/values.js';
import { type Image, type Instruction, left } from './code.js';
import { Enable, Payload, Route, Target, type Wired } from './controls.js';
import { type Latches, wrongType } from './latches.js';
import type { MonsoonProcessor } from './processor.js';
import type { Action } from './tables.js';

/**
 * The last stage, which forms up to two tokens and routes them.
 * A request's `extra` is the instruction that made it, and its `address` the token that waits for its acknowledgement.
 */
export class FormToken {
  /** In a program that has a handler, the frame from which each request came. */
  readonly requesters: Map<number, number> | undefined;
  private readonly tokens: TokenPool;

  constructor(
    private readonly latches: Latches,
    private readonly image: Image,
    private readonly runtime: Runtime,
    private readonly cluster: Cluster<MonsoonProcessor>,
  ) {
    this.tokens = runtime.tokens;
    this.requesters = image.handler === NONE ? undefined : new Map();
  }

  /** The short way for most instructions, which only pass Y to their destinations. The incoming token is used again. */
  forward(token: number, dest1: number, dest2: number, pe: MonsoonProcessor): number {
    const { tokens, latches } = this;
    if (dest1 !== NONE && dest2 !== NONE) pe.user.push(this.result(dest2));
    const destination = dest1 === NONE ? dest2 : dest1;
    if (destination === NONE) {
      tokens.release(token);
      return NONE;
    }
    tokens.code[token] = destination;
    tokens.type[token] = latches.yType;
    tokens.value[token] = latches.y;
    return token;
  }

  /** Gives the token that recirculates, if any. `enabled` is the function unit's condition. */
  general(action: Action, instruction: Instruction, enabled: Enable, pe: MonsoonProcessor): number {
    if (action.deferred > 0) this.runtime.statistics.defer();
    else if (action.deferred < 0) this.runtime.statistics.deferred--;
    let first = NONE;
    let second = NONE;
    if (action.enable1 === Enable.always || action.enable1 === enabled) {
      first = this.form(action.target1, action.payload1, action.wired, instruction, pe);
    }
    if (action.enable2 === Enable.always || action.enable2 === enabled) {
      second = this.form(action.target2, action.payload2, action.wired, instruction, pe);
    }
    if (action.acknowledged && first !== NONE) {
      this.tokens.address[first] = second;
      second = NONE;
    }
    if (first !== NONE && this.leaves(first, pe)) first = NONE;
    if (second !== NONE && this.leaves(second, pe)) second = NONE;
    if (first === NONE) first = second;
    else if (second !== NONE) pe.user.push(second);
    if (first === NONE || action.route === Route.direct) return first;
    (action.route === Route.system ? pe.system : pe.user).append(first);
    return NONE;
  }

  /** Sends a token on its way without recirculating it. Between two nodes, such tokens keep their order. */
  post(token: number, pe: MonsoonProcessor): void {
    if (!this.leaves(token, pe)) pe.system.push(token);
  }

  /** A token, still without a value, for the tag in Y. */
  toY(): number {
    const { yType, y } = this.latches;
    if (yType !== Type.tag) throw wrongType('a tag', yType, y, this.runtime.heap);
    const code = highPart(y);
    if (code >= left(this.image.instructions.length)) throw new Fault('this sends a token beyond the end of the code');
    return this.tokens.create(code, addressPart(y), Type.void, 0);
  }

  request(wired: Wired, address: number, type: Type, value: number): number {
    const request = this.tokens.create(left(wired), address, type, value);
    this.tokens.extra[request] = this.latches.site;
    this.tokens.address[request] = NONE;
    this.requesters?.set(request, this.latches.frame);
    return request;
  }

  private result(destination: number): number {
    const token = this.tokens.create(destination, this.latches.frame, this.latches.yType, 0);
    this.tokens.value[token] = this.latches.y;
    return token;
  }

  private form(target: Target, payload: Payload, wired: Wired, instruction: Instruction, pe: MonsoonProcessor): number {
    const { latches, tokens } = this;
    const token = target === Target.y ? this.toY() : this.addressed(target, wired, instruction, pe);
    if (token === NONE) return NONE;
    if (payload >= Payload.tag1) {
      tokens.type[token] = Type.tag;
      tokens.value[token] = pack(latches.frame, payload === Payload.tag1 ? instruction.dest1 : instruction.dest2);
    } else {
      tokens.type[token] =
        payload === Payload.y ? latches.yType : payload === Payload.a ? latches.aType : latches.bType;
      tokens.value[token] = payload === Payload.y ? latches.y : payload === Payload.a ? latches.a : latches.b;
    }
    return token;
  }

  private addressed(target: Target, wired: Wired, instruction: Instruction, pe: MonsoonProcessor): number {
    const { latches } = this;
    if (target === Target.request) {
      if (latches.yType !== Type.address) throw wrongType('an address', latches.yType, latches.y, this.runtime.heap);
      return this.request(wired, latches.y | 0, Type.void, 0);
    }
    const { dest1, dest2 } = target >= Target.resume1 ? this.image.instructions[pe.threads.culprit()] : instruction;
    const isFirst = target === Target.dest1 || target === Target.resume1;
    const code = target === Target.self ? latches.code : isFirst ? dest1 : dest2;
    return code === NONE ? NONE : this.tokens.create(code, latches.frame, Type.void, 0);
  }

  /** Puts a token on the network if its frame or cell is on another node. */
  private leaves(token: number, { id }: MonsoonProcessor): boolean {
    const node = this.runtime.memory.home[this.tokens.frame[token]];
    if (node !== id) this.cluster.send(id, node, token);
    return node !== id;
  }
}
