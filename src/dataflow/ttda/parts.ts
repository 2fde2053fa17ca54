import type { Cluster } from '../runtime/cluster.js';
import type { Runtime } from '../runtime/runtime.js';
import type { Type } from '../runtime/values.js';
import { type Code, INITIATION_BITS, INITIATION_MASK, Section } from './code.js';
import { Contexts } from './contexts.js';
import type { TtdaElement } from './element.js';
import { MatchingStore } from './matching-store.js';
import { CountedStorage } from './storage.js';

/**
 * What the sections of all the PEs share. A token's `frame` is its context, and its `extra` holds d and its initiation.
 * A request has the tag of the instruction that made it, and in `address` its cell or its manager's PE.
 */
export class Parts {
  /** The address of the latest instruction. */
  site = 0;
  readonly contexts: Contexts;
  readonly store: MatchingStore;
  readonly storage: CountedStorage;
  readonly counts = {
    peakMatching: 0,
    overflowedTokens: 0,
    overflowCycles: 0,
    managerRequests: 0,
    initiationOverflows: 0,
  };

  constructor(
    readonly code: Code,
    readonly runtime: Runtime,
    readonly cluster: Cluster<TtdaElement>,
  ) {
    this.contexts = new Contexts(code, runtime);
    this.storage = new CountedStorage(runtime.heap);
    this.store = new MatchingStore(runtime.tokens);
  }

  token(destination: number, context: number, initiation: number, type: Type, value: number): number {
    const token = this.runtime.tokens.create(destination, context, type, value);
    this.runtime.tokens.extra[token] = initiation;
    return token;
  }

  sectionOf(token: number): Section {
    return this.runtime.tokens.extra[token] >> INITIATION_BITS;
  }

  initiationOf(token: number): number {
    return this.runtime.tokens.extra[token] & INITIATION_MASK;
  }

  /** Turns a request into the ordinary token that answers it. It remembers who asked, in case it has to wait. */
  toReply(request: number): number {
    const { code, extra, address } = this.runtime.tokens;
    address[request] = code[request] >> 1;
    code[request] = this.code.instructions[code[request] >> 1].destinations[0];
    extra[request] &= INITIATION_MASK;
    return request;
  }

  /** The PE that a token is bound for. */
  peOf(token: number): number {
    const { tokens, memory } = this.runtime;
    const section = this.sectionOf(token);
    if (section === Section.structures) return memory.home[tokens.address[token]];
    if (section === Section.manager) return tokens.address[token];
    return this.contexts.peOf(tokens.frame[token], tokens.extra[token], tokens.code[token] >> 1);
  }
}
