import type { Processor } from '../runtime/cluster.js';
import { Class } from '../runtime/statistics.js';
import { Structures } from '../runtime/structures.js';
import { NONE, TokenQueue } from '../runtime/tokens.js';
import type { AluSection } from './alu-section.js';
import { Opcode, Section } from './code.js';
import type { Manager } from './manager.js';
import type { Parts } from './parts.js';
import { tokenText } from './text.js';

/** The ALU stalls while the output section holds this many tokens. */
const OUTPUT_BUFFER = 4;

/** The latch after a stage: an enabled instruction's token, and its partner if it has one. */
class Packet {
  token: number = NONE;
  partner: number = NONE;
}

/** A processing element: four stages in a row, an I-structure controller and a manager, each doing one thing a cycle. */
export class TtdaElement implements Processor {
  readonly input: TokenQueue;
  readonly structureRequests: TokenQueue;
  readonly managerRequests: TokenQueue;
  readonly output: TokenQueue;
  readonly matched: Packet = new Packet();
  readonly fetched: Packet = new Packet();
  readonly controller: Structures;
  /** The tokens in the associative store, and in its overflow memory. A waiting token's `address` is 1 in the latter. */
  stored = 0;
  overflowed = 0;
  private readonly managerReplies: TokenQueue;
  private readonly capacity: number;
  private readonly alone: boolean;
  /** The cycles in which the two sections that can be slow are next free. */
  private matchingFree = 0;
  private managerFree = 0;

  constructor(
    readonly id: number,
    private readonly parts: Parts,
    private readonly alu: AluSection,
    private readonly manager: Manager,
  ) {
    const { tokens, settings, random, heap, statistics } = parts.runtime;
    this.input = new TokenQueue(tokens, settings.order, random);
    this.structureRequests = new TokenQueue(tokens);
    this.managerRequests = new TokenQueue(tokens);
    this.output = new TokenQueue(tokens);
    this.managerReplies = new TokenQueue(tokens);
    this.controller = new Structures(heap, tokens, statistics, (reader) => this.output.push(reader));
    this.alone = settings.pes === 1;
    this.capacity = settings.parameters.matching;
  }

  receive(token: number): void {
    const section = this.parts.sectionOf(token);
    if (section === Section.matching) this.input.push(token);
    else (section === Section.structures ? this.structureRequests : this.managerRequests).append(token);
  }

  /** The stages run from last to first, so that a token moves through one a cycle. */
  tick(): boolean {
    const { output, matched, fetched, input, structureRequests } = this;
    const { cycle } = this.parts.cluster;
    const leaving = output.length > 0 ? output.pop() : NONE;
    if (fetched.token !== NONE && output.length < OUTPUT_BUFFER) this.execute();
    if (cycle >= this.matchingFree) {
      if (fetched.token === NONE) {
        fetched.token = matched.token;
        fetched.partner = matched.partner;
        matched.token = NONE;
      }
      if (matched.token === NONE && input.length > 0) this.match(input.pop());
    }
    if (structureRequests.length > 0) this.control(structureRequests.pop());
    if (this.managerHasWork && cycle >= this.managerFree) this.manage();
    if (leaving !== NONE) this.route(leaving);
    return (
      output.length > 0 ||
      fetched.token !== NONE ||
      structureRequests.length > 0 ||
      (cycle + 1 >= this.matchingFree && (matched.token !== NONE || input.length > 0)) ||
      (cycle + 1 >= this.managerFree && this.managerHasWork)
    );
  }

  private get managerHasWork(): boolean {
    return this.managerReplies.length + this.managerRequests.length > 0;
  }

  private execute(): void {
    const { token, partner } = this.fetched;
    this.fetched.token = NONE;
    if (this.parts.runtime.observer) this.report(token, true);
    this.alu.execute(token, partner, this.id, this.output);
  }

  /** A token that needs no partner passes the store by. */
  private match(token: number): void {
    const { runtime, code, store, counts } = this.parts;
    const { tokens } = runtime;
    const { dyadic } = code.instructions[tokens.code[token] >> 1];
    const partner = dyadic ? store.match(token) : NONE;
    if (!dyadic || partner !== NONE) {
      this.matched.token = token;
      this.matched.partner = partner;
      if (!dyadic) return;
      if (tokens.address[partner] === 0) this.stored--;
      // On average, half of the overflow memory is searched before the partner turns up.
      else this.searchOverflow(Math.ceil(this.overflowed-- / 2));
      return;
    }
    runtime.statistics.mix[Class.bubble]++;
    if (runtime.observer) this.report(token, false);
    if (this.overflowed > 0) this.searchOverflow(this.overflowed);
    tokens.address[token] = this.stored < this.capacity ? 0 : 1;
    if (this.stored < this.capacity) this.stored++;
    else {
      this.overflowed++;
      counts.overflowedTokens++;
    }
    counts.peakMatching = Math.max(counts.peakMatching, this.stored + this.overflowed);
  }

  private searchOverflow(entries: number): void {
    const cycles = entries * this.parts.runtime.settings.parameters.overflow;
    this.parts.counts.overflowCycles += cycles;
    this.matchingFree = this.busyFor(cycles);
  }

  /** The cycle in which a section is free if it takes so many more than one. An alarm wakes the PE for it. */
  private busyFor(cycles: number): number {
    const { cluster } = this.parts;
    if (cycles > 0) cluster.schedule(1 + cycles, this.id, NONE);
    return cluster.cycle + 1 + cycles;
  }

  private control(request: number): void {
    const { parts, controller } = this;
    const { tokens } = parts.runtime;
    parts.site = tokens.code[request] >> 1;
    const { opcode } = parts.code.instructions[parts.site];
    const cell = tokens.address[request];
    if (parts.code.assembled) parts.storage.check(cell);
    if (opcode === Opcode.iFetch) controller.fetch(cell, parts.toReply(request));
    else if (opcode === Opcode.mTake) controller.take(cell, parts.toReply(request));
    else if (opcode === Opcode.iStore) {
      controller.store(cell, tokens.type[request], tokens.value[request]);
      tokens.release(request);
    } else {
      controller.put(cell, tokens.type[request], tokens.value[request]);
      this.output.push(parts.toReply(request));
    }
  }

  private manage(): void {
    const { managerReplies, managerRequests: requests } = this;
    while (managerReplies.length > 0) this.output.push(managerReplies.pop());
    if (requests.length === 0) return;
    const { statistics, settings } = this.parts.runtime;
    const cycles = settings.parameters.manager + this.manager.serve(requests.pop(), this.id, managerReplies);
    statistics.managerRequests++;
    statistics.managerCycles += cycles;
    this.managerFree = this.busyFor(cycles - 1);
  }

  private route(token: number): void {
    const pe = this.alone ? this.id : this.parts.peOf(token);
    if (pe === this.id) this.receive(token);
    else this.parts.cluster.send(this.id, pe, token);
  }

  private report(token: number, fired: boolean): void {
    const { runtime, code, cluster } = this.parts;
    const { span, node } = code.instructions[runtime.tokens.code[token] >> 1];
    runtime.observer?.({
      cycle: cluster.cycle + 1,
      pe: this.id,
      text: tokenText(token, this.parts),
      fired,
      span,
      node,
    });
  }
}
