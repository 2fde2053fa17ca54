import { choicesOf, isOrdered, type Plan, type Quantum, valuesOf } from '../quanta/plan.js';

/** Something that a handler tells threads of: a message has come, or a thread or an arm has ended. */
export class Event {
  /** The threads whose counters it raises. */
  readonly waiters: Quantum[] = [];
  /** A waiter that is sure to run. The frame cannot end before that one does, if it is told last. */
  cover: Quantum | undefined;
  /** Whether the frame's own counter counts it. */
  counted = false;
  /** At the end of an arm: how many more counted events the other arm would have caused. */
  shortfall = 0;

  get isSilent(): boolean {
    return this.waiters.length === 0 && !this.counted && this.shortfall === 0;
  }

  tell(thread: Quantum, isSure: boolean): void {
    this.waiters.push(thread);
    if (isSure) this.cover = thread;
  }
}

/**
 * Turns quanta into threads that never suspend: each has a counter, and is posted when all that it reads is there.
 * One more counter, the frame's, posts the thread that releases the frame.
 */
export class Synchronisation {
  /** By node. */
  readonly arrivals: Map<number, Event> = new Map();
  /** By quantum. */
  readonly ends: Event[];
  readonly counts: number[];
  /** The terminal count of the frame's counter. */
  readonly total: number;
  /** For each merged value, the quanta that may write it. */
  private readonly writers: Map<number, Quantum[]> = new Map();

  constructor(private readonly plan: Plan) {
    const { block, quanta } = plan;
    this.ends = quanta.map(() => new Event());
    this.counts = quanta.map(() => 0);
    for (const quantum of quanta) {
      for (const value of quantum.requests) this.arrivals.set(value, new Event());
      for (const { kind, node } of quantum.items) {
        if (kind === 'task' && block.nodes[node].op === 'merge')
          this.writers.set(node, [...(this.writers.get(node) ?? []), quantum]);
      }
    }
    this.startRoot();
    for (const quantum of quanta.slice(1)) if (!quantum.isArm) this.connect(quantum);
    this.total = this.countEvents();
  }

  /** An arm is part of another thread, and a root with nothing to do needs none. */
  isThread({ id, isArm, items }: Quantum): boolean {
    return id > 0 ? !isArm : items.length > 0 || this.plan.block.kind === 'entry';
  }

  /** Whether a thread's arms send messages of their own. */
  armsSpeak(quantum: Quantum): boolean {
    return choicesOf(quantum).some(({ arms }) =>
      arms.some((arm) => !this.ends[arm.id].isSilent || this.armsSpeak(arm)),
    );
  }

  /** A procedure starts when its caller's link comes, and a loop that runs in place when all its variables have. */
  private startRoot(): void {
    const { block, quanta, inPlace } = this.plan;
    const [root] = quanta;
    for (const param of inPlace ? block.params : block.params.slice(0, block.kind === 'procedure' ? 1 : 0)) {
      const event = this.isThread(root) ? new Event() : this.ends[0];
      this.arrivals.set(param, event);
      if (this.isThread(root)) event.tell(root, true);
      this.counts[0]++;
    }
  }

  private unorderedValues(quantum: Quantum): number[] {
    return quantum.items.flatMap((item) => [
      ...valuesOf(item.inputs).filter((value) => !isOrdered(this.plan, value, item, quantum)),
      ...(item.kind === 'choice' ? item.arms.flatMap((arm) => this.unorderedValues(arm)) : []),
    ]);
  }

  private connect(thread: Quantum): void {
    const { block, definitions } = this.plan;
    const predecessors = new Set<Quantum>();
    let followsParent = false;
    for (const value of new Set(this.unorderedValues(thread))) {
      const { how, origin } = definitions[value];
      const isSure = origin.region === thread.region;
      if (how === 'computed') predecessors.add(origin);
      else {
        for (const writer of this.writers.get(value) ?? []) this.ends[writer.id].tell(thread, isSure);
        this.arrivals.get(value)?.tell(thread, isSure);
        this.counts[thread.id]++;
        // What the parent asked for comes after it has run. A procedure's arguments may come before its link.
        followsParent ||= origin === thread.parent && (block.nodes[value].op !== 'param' || block.kind === 'loop');
      }
    }
    if (thread.parent && !followsParent) predecessors.add(thread.parent);
    for (const { id, region } of predecessors) this.ends[id].tell(thread, region === thread.region);
    this.counts[thread.id] += predecessors.size;
  }

  /** Counts each event that no thread is sure to follow. The two arms of a conditional are made to weigh the same. */
  private countEvents(): number {
    const { block, quanta } = this.plan;
    const weights = quanta.map(() => 0);
    for (const quantum of quanta.toReversed()) {
      const { id, region, requests } = quantum;
      for (const { arms } of choicesOf(quantum)) {
        const heavier = Math.max(...arms.map((arm) => weights[arm.id]));
        for (const arm of arms) this.ends[arm.id].shortfall = heavier - weights[arm.id];
        weights[region.id] += heavier;
      }
      const endsUnheard = id > 0 && requests.length > 0 && this.ends[id].isSilent && !this.armsSpeak(quantum);
      const hasEnd = this.isThread(quantum) ? !endsUnheard : id === 0 && block.kind === 'procedure';
      const events = [...requests.map((value) => this.arrivals.get(value)), hasEnd ? this.ends[id] : undefined];
      for (const event of events) {
        if (!event || event.cover) continue;
        event.counted = true;
        weights[region.id]++;
      }
    }
    return weights[0];
  }
}
