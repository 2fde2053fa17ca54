import { withCapacity } from '../../base/int-list.js';
import type { TokenPool } from '../runtime/tokens.js';
import type { Type } from '../runtime/values.js';

/** The three processors of a node, each with its queue. */
export enum Role {
  data,
  sync,
  memory,
}

/** What a token for the remote-memory coprocessor holds besides its cell. */
export enum Cargo {
  value = 1,
  continuation = 2,
  both = 3,
}

/**
 * Messages and continuations as tokens: `code` is the handler or thread, and `frame` the frame or the cell.
 * A request keeps the continuation for its reply in `extra`, the handler, and `address`, the frame.
 */
export class Messages {
  /** For each token: the processor that it is for, its cargo, and the instruction to blame for its faults. */
  private facts: Int32Array = new Int32Array(256);

  constructor(private readonly tokens: TokenPool) {}

  create(
    role: Role,
    cargo: Cargo,
    sender: number,
    handler: number,
    address: number,
    type: Type,
    value: number,
  ): number {
    const token = this.tokens.create(handler, address, type, value);
    this.describe(token, role, cargo, sender);
    return token;
  }

  describe(token: number, role: Role, cargo: Cargo, sender: number): void {
    if (token >= this.facts.length) this.facts = withCapacity(this.facts, token + 1);
    this.facts[token] = (sender << 4) | (cargo << 2) | role;
  }

  setReply(token: number, handler: number, frame: number): void {
    this.tokens.extra[token] = handler;
    this.tokens.address[token] = frame;
  }

  roleOf(token: number): Role {
    return this.facts[token] & 3;
  }

  cargoOf(token: number): Cargo {
    return (this.facts[token] >> 2) & 3;
  }

  senderOf(token: number): number {
    return this.facts[token] >> 4;
  }
}
