import { Fault } from '../runtime/fault.js';
import { NONE, TokenQueue } from '../runtime/tokens.js';
import { Type } from '../runtime/values.js';
import { contextOf, type Instruction, tagOf } from './code.js';
import type { Parts } from './parts.js';

/** The table of Figure 4-5. */
interface Table {
  readonly base: number;
  /** For each slot, the reply that is to carry the result, or `NONE` if it is free. */
  readonly slots: Int32Array;
  /** The slot of each initiation that is under way. */
  readonly slotOf: Map<number, number>;
  /** The requests that have entered: j. */
  entered: number;
  /** Replies that still hold their request's data, and wait for a slot. */
  readonly aside: TokenQueue;
}

/** Managers that a program defines (Arvind et al., §4.5): every request becomes the next initiation of one body. */
export class ManagerObjects {
  private readonly tables: Map<number, Table> = new Map();
  private readonly initiations: number;

  constructor(private readonly parts: Parts) {
    this.initiations = 2 ** parts.runtime.settings.parameters['initiation-bits'];
  }

  /** The request's value is the first state, which goes to the body's second entry. It becomes the manager's name. */
  create(request: number, { argument, sizes }: Instruction, pe: number, out: TokenQueue): void {
    const { parts } = this;
    const { tokens } = parts.runtime;
    const { base } = parts.code.blocks[argument];
    const context = parts.contexts.open(argument, pe, pe);
    // The state of the oldest initiation may outlast its exit, so half of the numbers stay unused.
    const slots = new Int32Array(Math.min(sizes[0], this.initiations / 2)).fill(NONE);
    this.tables.set(context, { base, slots, slotOf: new Map(), entered: 0, aside: new TokenQueue(tokens) });
    out.push(parts.token(2 * (base + 1), context, 0, tokens.type[request], tokens.value[request]));
    tokens.type[request] = Type.tag;
    tokens.value[request] = tagOf(context, 0, base);
  }

  /** Entry. The reply holds the request's data. */
  enter(manager: number, reply: number, out: TokenQueue): void {
    const context = contextOf(manager);
    const table = this.tables.get(context);
    if (!table) throw new Fault('type error: expected a manager, not the tag of an activation');
    table.aside.push(reply);
    this.admit(context, table, out);
  }

  /** Exit: the value goes to whoever made this initiation's request. */
  exit(request: number, out: TokenQueue): void {
    const { tokens } = this.parts.runtime;
    const context = tokens.frame[request];
    const initiation = this.parts.initiationOf(request);
    const table = this.tables.get(context);
    const slot = table?.slotOf.get(initiation);
    if (!table || slot === undefined) throw new Fault('this initiation has no request to answer');
    const reply = table.slots[slot];
    tokens.type[reply] = tokens.type[request];
    tokens.value[reply] = tokens.value[request];
    tokens.release(request);
    out.push(reply);
    table.slots[slot] = NONE;
    table.slotOf.delete(initiation);
    this.admit(context, table, out);
  }

  /** The replies that wait for a manager to answer. */
  unanswered(): number[] {
    return [...this.tables.values()].flatMap(({ slots }) => [...slots].filter((reply) => reply !== NONE));
  }

  private admit(context: number, table: Table, out: TokenQueue): void {
    const { tokens } = this.parts.runtime;
    const { slots, aside } = table;
    for (; aside.length > 0 && slots[table.entered % slots.length] === NONE; table.entered++) {
      const reply = aside.pop();
      const initiation = table.entered % this.initiations;
      slots[table.entered % slots.length] = reply;
      table.slotOf.set(initiation, table.entered % slots.length);
      out.push(this.parts.token(2 * table.base, context, initiation, tokens.type[reply], tokens.value[reply]));
    }
  }
}
