import type { Span } from '../../base/source.js';
import { parameterSlot } from '../quanta/layout.js';
import { Manager } from '../quanta/manager.js';
import { Cluster } from '../runtime/cluster.js';
import type { Engine, Panel, Wait } from '../runtime/machine.js';
import { Presence } from '../runtime/memory.js';
import { multistage, Network } from '../runtime/network.js';
import type { Runtime } from '../runtime/runtime.js';
import { Structures } from '../runtime/structures.js';
import { NONE } from '../runtime/tokens.js';
import { type Literal, Type } from '../runtime/values.js';
import { handlerLabel } from './handlers.js';
import { startDetails, startPanels, startWaits } from './inspect.js';
import { Op, type StartCode, Work } from './instructions.js';
import { Cargo, Messages, Role } from './messages.js';
import { StartNode } from './node.js';

/** The nodes of a *T machine, and what lies between them. */
export class StartEngine implements Engine {
  readonly cluster: Cluster<StartNode>;
  readonly messages: Messages;
  readonly structures: Structures;
  readonly manager: Manager;
  /** The addresses of the memory handlers, by the instruction that makes the request. */
  readonly handlers: readonly number[];
  readonly acknowledgingHandlers: readonly number[];
  readonly resumeHandler: number;
  /** The address of each block's table of inlets. */
  readonly inlets: readonly number[];
  /** By role: the instructions executed, the threads or handlers begun, and the longest that a queue has been. */
  readonly executed: Float64Array = new Float64Array(3);
  readonly threads: Float64Array = new Float64Array(3);
  readonly longestQueues: Int32Array = new Int32Array(3);
  /** The data processors' instructions, by kind. */
  readonly work: Float64Array = new Float64Array(Work.other + 1);
  failedJoins = 0;
  stalledCycles = 0;
  /** The instruction that takes the blame for a fault. */
  latest: number;
  private readonly resultCell: number;

  constructor(
    readonly code: StartCode,
    readonly runtime: Runtime,
    args: readonly Literal[],
  ) {
    const { heap, tokens, statistics, memory, settings, frames } = runtime;
    const addressOf = (label: string = ''): number => code.labels.get(label) ?? 0;
    const handlers = (suffix: string): number[] =>
      Array.from({ length: Op.put + 1 }, (_, op) => addressOf(handlerLabel(Op[op] + suffix)));
    this.handlers = handlers('');
    this.acknowledgingHandlers = handlers('_ack');
    this.resumeHandler = addressOf(handlerLabel('resume'));
    this.inlets = code.blocks.map(({ inlets }) => addressOf(inlets));
    this.messages = new Messages(tokens);
    const deliver = (token: number): void => this.send(memory.home[tokens.frame[token]], token);
    this.structures = new Structures(heap, tokens, statistics, deliver);
    this.manager = new Manager(runtime, code.blocks, false, deliver);
    this.cluster = new Cluster(
      settings.pes,
      new Network(multistage(settings.pes), settings.latency, statistics, settings.parameters),
    );
    for (let pe = 0; pe < settings.pes; pe++) this.cluster.nodes.push(new StartNode(this, pe));

    const frame = frames.allocate(0, code.blocks[0].size, 0);
    for (const [index, { type, value }] of args.entries()) memory.write(frame + parameterSlot(index), type, value);
    this.resultCell = args[0].value;
    this.latest = addressOf(code.main);
    deliver(this.messages.create(Role.data, Cargo.value, this.latest, this.latest, frame, Type.void, 0));
  }

  get cycle(): number {
    return this.cluster.cycle;
  }

  /** Routes a token by its address. One for the sender's own node goes straight into its queue. */
  send(from: number, token: number): void {
    const { memory, tokens } = this.runtime;
    const to = memory.home[tokens.frame[token]];
    if (to !== from) {
      this.cluster.send(from, to, token);
      return;
    }
    const node = this.cluster.nodes[to];
    node.receive(token);
    if (!node.awake) this.cluster.schedule(0, to, NONE);
    node.awake = true;
  }

  /** Stalls a node's processor for a round trip, and gives the cycle in which it goes on. */
  block(node: number): number {
    const stall = 2 * this.runtime.settings.latency;
    this.stalledCycles += stall;
    this.cluster.schedule(1 + stall, node, NONE);
    return this.cycle + 1 + stall;
  }

  run(until: number, effort: number): boolean {
    return this.cluster.run(until, effort);
  }

  widen(): boolean {
    return this.manager.widen();
  }

  site(): Span | undefined {
    return this.code.instructions[this.latest].origin.span;
  }

  waits(): Wait[] {
    return startWaits(this, !this.code.assembled || this.runtime.memory.presence[this.resultCell] !== Presence.full);
  }

  inspect(pe: number, rows: number): Panel[] {
    return startPanels(this, pe, rows);
  }

  details(): Record<string, number> {
    return startDetails(this);
  }
}
