import { parameterSlot } from '../quanta/layout.js';
import { Manager } from '../quanta/manager.js';
import { Presence } from '../runtime/memory.js';
import type { Runtime } from '../runtime/runtime.js';
import { Structures } from '../runtime/structures.js';
import { NONE } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';
import { checkFrame } from './checks.js';
import type { HybridCode } from './instructions.js';

/**
 * What a token is. Its `code` is an instruction: a continuation's next, or the one that sent a message.
 * Its `frame` is the frame that it goes or returns to, and its `address` a slot or a cell.
 */
export enum Kind {
  continuation,
  write,
  fetch,
  take,
  store,
  put,
}

/** How tokens get about, which is all that differs between the realistic and the idealised machine. */
export interface Transport {
  /** Puts a continuation in the queue of its frame's processor. */
  enable(continuation: number): void;
  /** Takes a token to another node, which hands it to `Storage.accept`. */
  send(from: number, to: number, token: number): void;
}

/** Frame memory with its suspended continuations, I-structure memory, and the messages that reach them. */
export class Storage {
  readonly structures: Structures;
  readonly manager: Manager;

  constructor(
    private readonly code: HybridCode,
    private readonly runtime: Runtime,
    private readonly transport: Transport,
  ) {
    const { heap, tokens, statistics, memory } = runtime;
    this.structures = new Structures(heap, tokens, statistics, (reader, cell) => {
      tokens.extra[reader] = Kind.write;
      tokens.address[reader] = this.replySlot(reader);
      this.route(memory.home[cell], memory.home[tokens.frame[reader]], reader);
    });
    this.manager = new Manager(runtime, code.blocks, true, (request, next) => {
      this.write(this.replySlot(request), tokens.type[request], tokens.value[request]);
      const node = memory.home[tokens.frame[request]];
      tokens.release(request);
      if (next !== NONE) this.route(node, memory.home[next], this.rootOf(next));
    });
  }

  token(kind: Kind, code: number, frame: number, address: number, type: Type, value: number): number {
    const { tokens } = this.runtime;
    const token = tokens.create(code, frame, type, value);
    tokens.extra[token] = kind;
    tokens.address[token] = address;
    return token;
  }

  continuation(pc: number, frame: number): number {
    return this.token(Kind.continuation, pc, frame, 0, Type.void, 0);
  }

  /** The continuation that starts a frame's block. */
  rootOf(frame: number): number {
    return this.continuation(this.code.blocks[this.runtime.frames.blockOf(frame)].entry, frame);
  }

  /** A new activation. A procedure's first continuation is born suspended, on the slot for its caller's link. */
  open(block: number, from: number, type: Type, value: number): number {
    const frame = this.manager.open(block, from, type, value);
    if (this.code.blocks[block].loop) this.route(from, this.runtime.memory.home[frame], this.rootOf(frame));
    else this.suspend(this.rootOf(frame), frame + parameterSlot(0));
    return frame;
  }

  route(from: number, to: number, token: number): void {
    if (from === to) this.accept(token);
    else this.transport.send(from, to, token);
  }

  accept(token: number): void {
    const { tokens } = this.runtime;
    const kind: Kind = tokens.extra[token];
    const address = tokens.address[token];
    if (kind === Kind.continuation) this.transport.enable(token);
    else if (kind === Kind.fetch) this.structures.fetch(address, token);
    else if (kind === Kind.take) this.structures.take(address, token);
    else {
      if (kind === Kind.write && !this.code.graph) checkFrame(this.runtime, tokens.frame[token]);
      if (kind === Kind.write) this.write(address, tokens.type[token], tokens.value[token]);
      else if (kind === Kind.store) this.structures.store(address, tokens.type[token], tokens.value[token]);
      else this.structures.put(address, tokens.type[token], tokens.value[token]);
      tokens.release(token);
    }
  }

  /** Fills a frame slot, and enables whatever was suspended in it. */
  write(slot: number, type: Type, value: number): void {
    const { memory, tokens } = this.runtime;
    let suspended = memory.presence[slot] === Presence.waiting ? memory.value[slot] | 0 : NONE;
    memory.write(slot, type, value);
    while (suspended !== NONE) {
      const next = tokens.link[suspended];
      this.transport.enable(suspended);
      suspended = next;
    }
  }

  /** Puts a continuation into an empty slot. Several in one slot form a chain. */
  suspend(continuation: number, slot: number): void {
    const { memory, tokens } = this.runtime;
    tokens.link[continuation] = memory.presence[slot] === Presence.waiting ? memory.value[slot] : NONE;
    memory.write(slot, Type.tag, continuation);
    memory.presence[slot] = Presence.waiting;
  }

  /** The continuations that are suspended in a frame. */
  suspendedIn(frame: number): { slot: number; continuation: number }[] {
    const { memory, tokens, frames } = this.runtime;
    const found: { slot: number; continuation: number }[] = [];
    for (let slot = 1; slot < this.code.blocks[frames.blockOf(frame)].size; slot++) {
      let continuation = memory.presence[frame + slot] === Presence.waiting ? memory.value[frame + slot] : NONE;
      for (; continuation !== NONE; continuation = tokens.link[continuation]) found.push({ slot, continuation });
    }
    return found;
  }

  private replySlot(request: number): number {
    const { tokens } = this.runtime;
    return tokens.frame[request] + this.code.instructions[tokens.code[request]].to.index;
  }
}
