import type { Span } from '../../base/source.js';
import { Cluster } from '../runtime/cluster.js';
import type { Engine, Panel, Wait } from '../runtime/machine.js';
import { Presence } from '../runtime/memory.js';
import { cube, Network } from '../runtime/network.js';
import { deferredPanel, flightPanel, panel, queuePanel } from '../runtime/panels.js';
import type { Runtime } from '../runtime/runtime.js';
import { deferredCells } from '../runtime/structures.js';
import { loopsToWiden, type Throttle } from '../runtime/throttle.js';
import { NONE } from '../runtime/tokens.js';
import type { Literal } from '../runtime/values.js';
import { AluSection } from './alu-section.js';
import type { Code, Instruction } from './code.js';
import { TtdaElement } from './element.js';
import { Manager } from './manager.js';
import { Parts } from './parts.js';
import { tokenText } from './text.js';

export class TtdaEngine implements Engine {
  private readonly parts: Parts;
  private readonly manager: Manager;
  private readonly resultCell: number;

  constructor(code: Code, runtime: Runtime, args: readonly Literal[]) {
    const { pes, latency, parameters } = runtime.settings;
    const cluster = new Cluster<TtdaElement>(pes, new Network(cube(pes), latency, runtime.statistics, parameters));
    const parts = new Parts(code, runtime, cluster);
    this.parts = parts;
    this.resultCell = args[0].value;
    this.manager = new Manager(parts);
    const alu = new AluSection(parts);
    for (let id = 0; id < pes; id++) cluster.nodes.push(new TtdaElement(id, parts, alu, this.manager));
    const context = parts.contexts.open(0, 0, 0);
    for (const [index, { type, value }] of args.entries()) this.inject(parts.token(2 * index, context, 0, type, value));
  }

  get cycle(): number {
    return this.parts.cluster.cycle;
  }

  run(until: number, effort: number): boolean {
    return this.parts.cluster.run(until, effort);
  }

  widen(): boolean {
    const chosen = loopsToWiden(this.stalled());
    for (const throttle of chosen) this.inject(throttle.widen());
    return chosen.length > 0;
  }

  site(): Span {
    return this.parts.code.instructions[this.parts.site].span;
  }

  waits(): Wait[] {
    const { runtime, code, store, storage } = this.parts;
    const target = (token: number): Instruction => code.instructions[runtime.tokens.code[token] >> 1];
    // A compiled call that waits for its arguments or results only follows from some other wait.
    const cells = deferredCells(runtime.memory).filter(
      (cell) => code.assembled || !code.counted || !storage.isLinkage(cell),
    );
    const reads = cells.flatMap((address) =>
      this.readersAt(address).map((reader): Wait => ({ kind: 'cell', address, span: code.instructions[reader].span })),
    );
    const loops = this.stalled().map(({ parked }): Wait => ({ kind: 'bound', span: target(parked).span }));
    const requests = this.manager.objects.unanswered().map(
      (reply): Wait => ({
        kind: 'value',
        what: "the manager's answer",
        span: code.instructions[runtime.tokens.address[reply]].span,
      }),
    );
    // A manager's state always waits for one more request, and assembly code need not clean up after itself.
    const isAnswered = code.assembled && runtime.memory.presence[this.resultCell] === Presence.full;
    const operands = isAnswered ? [] : store.all().flatMap((token) => target(token).awaits);
    return [...reads, ...operands, ...requests, ...loops];
  }

  inspect(id: number, rows: number): Panel[] {
    const { parts } = this;
    const { runtime, cluster, store } = parts;
    const { input, structureRequests, managerRequests, output, matched, fetched } = cluster.nodes[id];
    const text = (token: number): string => (token === NONE ? '' : tokenText(token, parts));
    const stages = [
      { name: 'instruction fetch', ...matched },
      { name: 'ALU', ...fetched },
    ];
    const waiting = store.all().filter((token) => parts.peOf(token) === id);
    return [
      queuePanel('Input', input, text, rows),
      panel(
        'Waiting-matching store',
        ['token', 'memory'],
        waiting,
        (token) => [text(token), runtime.tokens.address[token] ? 'overflow' : 'associative'],
        { rows },
      ),
      panel(
        'Stages',
        ['stage', 'token', 'partner'],
        stages,
        ({ name, token, partner }) => [name, text(token), token === NONE ? '' : text(partner)],
        { rows: stages.length },
      ),
      queuePanel('Output', output, text, rows),
      queuePanel('I-structure requests', structureRequests, text, rows),
      queuePanel('Manager requests', managerRequests, text, rows),
      deferredPanel(runtime.heap, id, rows, (address) => this.readersAt(address).map(String)),
      flightPanel(cluster.inFlight(id), text, rows),
    ];
  }

  details(): Record<string, number> {
    const { counts, contexts, code, storage } = this.parts;
    return {
      ...counts,
      extraCodeCopies: contexts.extraCopies,
      ...(code.counted && { reclaimedWords: storage.reclaimedWords }),
    };
  }

  private inject(token: number): void {
    this.parts.cluster.schedule(0, this.parts.peOf(token), token);
  }

  private stalled(): Throttle[] {
    return this.manager.throttles.all().filter(({ parked }) => parked !== NONE);
  }

  /** The instructions whose reads wait at a cell. */
  private readersAt(cell: number): number[] {
    const { runtime, cluster } = this.parts;
    return cluster.nodes[runtime.memory.home[cell]].controller
      .readersAt(cell)
      .map((reader) => runtime.tokens.address[reader]);
  }
}
