import type { Span } from '../../base/source.js';
import { Cluster } from '../runtime/cluster.js';
import type { Engine, Panel, Wait } from '../runtime/machine.js';
import { Presence } from '../runtime/memory.js';
import { multistage, Network } from '../runtime/network.js';
import { deferredPanel, flightPanel, panel, queuePanel } from '../runtime/panels.js';
import type { Runtime } from '../runtime/runtime.js';
import { Class, type StepProfile } from '../runtime/statistics.js';
import { deferredCells } from '../runtime/structures.js';
import { loopsToWiden } from '../runtime/throttle.js';
import { NONE } from '../runtime/tokens.js';
import { addressPart, highPart, type Literal, Type } from '../runtime/values.js';
import { type Image, left } from './code.js';
import { holdsToken, State } from './controls.js';
import { Datapath } from './datapath.js';
import { Guard } from './guard.js';
import { MonsoonProcessor, STAGES, TEMPORARIES } from './processor.js';
import { Shortcut } from './shortcut.js';
import { StageView } from './stage-view.js';
import { tokenText } from './text.js';
import { StepClock, TwoStackProcessor } from './two-stack.js';

const STAGE_NAMES: readonly string[] = [
  'instruction fetch',
  'effective address',
  'presence bits',
  'frame store',
  'ALU 1',
  'ALU 2',
  'ALU 3',
  'form token',
];

const WITH_VALUE: readonly State[] = [State.full, State.waiting, State.three, State.four];

export class MonsoonEngine implements Engine {
  private readonly cluster: Cluster<MonsoonProcessor>;
  private readonly datapath: Datapath;
  private readonly stepClock: StepClock | undefined;

  constructor(
    private readonly image: Image,
    private readonly runtime: Runtime,
    args: readonly Literal[],
  ) {
    const { pes, latency, parameters } = runtime.settings;
    this.cluster = new Cluster(pes, new Network(multistage(pes), latency, runtime.statistics, parameters));
    this.datapath = new Datapath(image, runtime, this.cluster);
    this.datapath.latches.site = image.segments[0].entry;
    const executor =
      image.handler === NONE ? new Shortcut(this.datapath, image, runtime) : new Guard(this.datapath, runtime);
    const Processor = parameters['two-stack'] ? TwoStackProcessor : MonsoonProcessor;
    for (let id = 0; id < pes; id++) this.cluster.nodes.push(new Processor(id, executor, this.cluster, runtime));
    const stepping = this.cluster.nodes.filter((pe) => pe instanceof TwoStackProcessor);
    this.stepClock = stepping.length > 0 ? new StepClock(stepping, this.cluster, runtime) : undefined;
    const start = this.datapath.control.open(0, 0);
    for (const [index, { type, value }] of args.entries()) {
      this.cluster.schedule(
        0,
        0,
        runtime.tokens.create(highPart(start) + left(index), addressPart(start), type, value),
      );
    }
  }

  get cycle(): number {
    return this.cluster.cycle;
  }

  run(until: number, effort: number): boolean {
    return this.cluster.run(until, effort) || (this.stepClock?.turn() ?? false);
  }

  widen(): boolean {
    const { rings } = this.datapath.control;
    const chosen = loopsToWiden(rings.stalled());
    for (const { frame } of chosen) this.cluster.schedule(0, this.runtime.memory.home[frame], rings.reopen(frame));
    return chosen.length > 0;
  }

  site(): Span | undefined {
    return this.image.instructions[this.datapath.latches.site].span;
  }

  waits(): Wait[] {
    const { image, runtime } = this;
    const { memory, frames } = runtime;
    const reads = deferredCells(memory).flatMap((address) =>
      this.readersAt(address).map((reader): Wait => ({ kind: 'cell', address, span: image.instructions[reader].span })),
    );
    const operands = frames
      .inUse()
      .flatMap((frame) =>
        image.segments[frames.blockOf(frame)].watched
          .filter(({ slot }) => holdsToken(memory.presence[frame + slot]))
          .map(({ wait }) => wait),
      );
    const loops = this.datapath.control.rings.stalled().map(({ span }): Wait => ({ kind: 'bound', span }));
    return [...reads, ...operands, ...loops];
  }

  inspect(id: number, rows: number): Panel[] {
    const { image, runtime, cluster } = this;
    const pe = cluster.nodes[id];
    const text = (token: number): string => tokenText(token, image, runtime);
    const view = new StageView(image, runtime, pe, this.cycle, this.datapath.frameStages.literals);
    const [pipeline, frames] = [this.pipelinePanel(pe, view), this.framePanel(id, rows, view)];
    view.undo();
    return [
      pipeline,
      queuePanel('Network input', pe.arrivals, text, rows),
      queuePanel('System queue', pe.system, text, rows),
      queuePanel('User queue', pe.user, text, rows),
      frames,
      deferredPanel(runtime.heap, id, rows, (address) => this.readersAt(address).map(String)),
      flightPanel(cluster.inFlight(id), text, rows),
      ...(pe instanceof TwoStackProcessor ? [queuePanel('Stack of this step', pe.current, text, rows)] : []),
    ];
  }

  details(): Record<string, number> {
    const { instructions, mix } = this.runtime.statistics;
    const dequeued = this.cluster.nodes.reduce((sum, pe) => sum + pe.dequeued, 0);
    const { cluster, stepClock } = this;
    return {
      tokens: instructions + mix[Class.bubble],
      threads: dequeued,
      exceptions: this.datapath.exceptions,
      peakQueue: Math.max(...cluster.nodes.map((pe) => Math.max(pe.peakUser, pe.peakSystem))),
      ...(stepClock && { criticalPath: stepClock.count, peakParallelism: stepClock.widest }),
    };
  }

  steps(): StepProfile | undefined {
    return this.stepClock?.snapshot();
  }

  /** The instructions whose reads wait at a cell: along its chain through their frames, or in its queue of takers. */
  private readersAt(address: number): number[] {
    const { memory, tokens } = this.runtime;
    if (memory.type[address] !== Type.tag) {
      return this.datapath.control.structures.readersAt(address).map((taker) => tokens.extra[taker]);
    }
    const readers: number[] = [];
    for (let link = address; ; ) {
      const tag = memory.value[link];
      const reader = highPart(tag) >> 1;
      const isLast = highPart(tag) === left(reader);
      readers.push(reader - (isLast ? 2 : 1));
      link = addressPart(tag) + this.image.instructions[reader].r;
      if (isLast || memory.presence[link] !== Presence.waiting) return readers;
    }
  }

  private pipelinePanel({ pipeline, threads }: MonsoonProcessor, view: StageView): Panel {
    const row = (stage: number): string[] => {
      const thread = view.threads[stage];
      if (pipeline[thread] === NONE) return [STAGE_NAMES[stage], String(thread), 'idle', '', ''];
      const temporaries = [...Array(TEMPORARIES).keys()]
        .filter((register) => (threads.written[thread] >> register) & 1)
        .map(
          (register) =>
            `t${register}=${this.runtime.heap.describe(threads.typeOf(register, thread), threads.valueIn(register, thread))}`,
        );
      return [
        STAGE_NAMES[stage],
        String(thread),
        tokenText(pipeline[thread], this.image, this.runtime),
        temporaries.join(' '),
        view.work[stage],
      ];
    };
    return panel('Pipeline', ['stage', 'thread', 'token', 'temporaries', 'work'], [...STAGE_NAMES.keys()], row, {
      rows: STAGES,
    });
  }

  private framePanel(id: number, rows: number, { unwritten }: StageView): Panel {
    const { memory, frames, heap } = this.runtime;
    const row = (frame: number): string[] => {
      const { name, frameSize } = this.image.segments[frames.blockOf(frame)];
      const words = Array.from({ length: frameSize - 1 }, (_, i) => frame + 1 + i);
      const held = words.filter((word) => WITH_VALUE.includes(memory.presence[word]) && !unwritten.has(word));
      return [
        String(frame),
        name,
        words.map((word) => '.FWD1234'[memory.presence[word]]).join(''),
        held.map((word) => `${word - frame}: ${heap.describe(memory.type[word], memory.value[word])}`).join(', '),
      ];
    };
    const own = frames.inUse().filter((frame) => memory.home[frame] === id);
    return panel('Frames', ['address', 'block', 'presence bits', 'words'], own, row, { rows });
  }
}
