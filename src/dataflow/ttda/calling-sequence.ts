// Appendix A of Arvind et al.: arguments and results pass through two I-structures, which both sides count down.
// Element 0 of the arguments is the trigger, and the last element of the results says that the callee has ended.
import type { Graph } from '../graph/graph.js';
import { Operator } from '../runtime/operators.js';
import { Class } from '../runtime/statistics.js';
import { Type } from '../runtime/values.js';
import { type Instruction, Opcode } from './code.js';
import type { Draft, Place } from './draft.js';

/** Rewrites a block that was translated with tokens for linkage. Everything is known by its left port. */
class Rewriter {
  constructor(
    private readonly draft: Draft,
    private readonly base: number,
  ) {}

  /** The caller's side. `link` passes on the descriptor of the results, which serves as the trigger. */
  call(open: number, link: number, receives: readonly number[]): void {
    const { draft } = this;
    const place = draft.at(open);
    const sends = place.destinations.filter((port) => port !== link);
    const signal = receives[receives.length - 1];

    const dropResults = this.gate(place, [this.decrement(place, [signal])]);
    const dropArguments = this.decrement(place, [dropResults + 1]);
    const read = receives.slice(0, -1).reduce((next, receive) => {
      const gate = this.gate(place, [next]);
      this.connect(receive, gate + 1);
      return gate;
    }, dropArguments);
    const ended = this.gate(place, [read]);
    const fetches = receives.map((receive, i) => this.fetch(place, i, [receive === signal ? ended + 1 : receive]));
    const stores = sends.map((send) => this.storeInstead(send));

    this.replace(link, { opcode: Opcode.identity, class: Class.identity });
    for (const port of [...fetches, dropResults]) this.connect(link, port);
    const expand = draft.add(Opcode.expand, place, { destinations: [...stores, ended], whenFalse: [link] });
    this.replace(open, { opcode: Opcode.invoke, sizes: [sends.length, receives.length], destinations: [expand] });
  }

  /** The callee's side. It reads no other argument until the trigger has come. */
  procedure(params: readonly number[], returns: readonly number[], finish: number): void {
    const { draft } = this;
    const entry = draft.at(2 * this.base);
    const triggered = this.gate(
      entry,
      params.slice(1).map((param, i) => this.fetch(draft.at(param), i + 1, [param])),
    );
    const trigger = this.fetch(entry, 0, [params[0], triggered + 1]);
    for (const port of returns) this.redirect(port, this.storeInstead(port));

    const end = draft.at(finish);
    const dropResults = this.gate(end, [this.decrement(end, end.destinations)]);
    const dropArguments = this.gate(end, [this.decrement(end, [dropResults + 1])]);
    const store = draft.add(Opcode.iStore, end, {
      literal: { type: Type.void, value: 0 },
      destinations: [dropArguments + 1],
    });
    this.redirect(finish, finish + 1);
    const destinations = [this.index(end, end.argument, store)];
    this.replace(finish, { opcode: Opcode.identity, class: Class.identity, dyadic: true, destinations });
    entry.destinations = [trigger, triggered, dropArguments];
    entry.whenFalse = [finish, dropResults];
  }

  private replace(port: number, fields: Partial<Instruction>): void {
    Object.assign(this.draft.at(port), fields);
  }

  private connect(from: number, to: number): void {
    this.replace(from, { destinations: [...this.draft.at(from).destinations, to] });
  }

  /** Whatever went to one port goes to another, but for the instruction at that other. */
  private redirect(from: number, to: number): void {
    const move = (ports: readonly number[]): number[] => ports.map((port) => (port === from ? to : port));
    for (const instruction of this.draft.instructions.slice(this.base)) {
      if (instruction === this.draft.at(to)) continue;
      instruction.destinations = move(instruction.destinations);
      instruction.whenFalse = move(instruction.whenFalse);
    }
  }

  private gate(place: Place, destinations: readonly number[]): number {
    return this.draft.add(Opcode.identity, place, { dyadic: true, destinations });
  }

  private decrement(place: Place, destinations: readonly number[]): number {
    return this.draft.add(Opcode.decrement, place, { destinations });
  }

  private index(place: Place, element: number, destination: number): number {
    const literal = { type: Type.int, value: element };
    return this.draft.add(Opcode.compute, place, { argument: Operator.index, literal, destinations: [destination] });
  }

  private fetch(place: Place, element: number, destinations: readonly number[]): number {
    return this.index(place, element, this.draft.add(Opcode.iFetch, place, { destinations }));
  }

  /** Turns a `change-tag` into a store, and gives the port that takes the structure. */
  private storeInstead(port: number): number {
    const instruction = this.draft.at(port);
    this.replace(port, { opcode: Opcode.iStore, class: Class.store });
    return this.index(instruction, instruction.argument, port);
  }
}

/** Makes the calls of a block, and the block itself if it is a procedure, use structures. Loops keep their tokens. */
export function linkByStructures(
  { blocks }: Graph,
  number: number,
  draft: Draft,
  base: number,
  ports: readonly number[],
): void {
  const { nodes, params, kind } = blocks[number];
  const rewriter = new Rewriter(draft, base);
  for (const [link, node] of nodes.entries()) {
    const [activation] = node.inputs;
    if (node.op !== 'link' || activation.kind !== 'arc') continue;
    const open = nodes[activation.node];
    if (open.op !== 'open' || blocks[open.block ?? -1]?.loop) continue;
    rewriter.call(ports[activation.node], ports[link], ports.slice(link + 1, link + 1 + node.receives));
  }
  if (kind !== 'procedure') return;
  const returns = nodes.flatMap(({ op }, node) => (op === 'return' ? [ports[node]] : []));
  rewriter.procedure(
    params.map((param) => ports[param]),
    returns,
    ports[nodes.length - 1],
  );
}
