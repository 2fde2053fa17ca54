import { withCommas } from '../../base/text.js';
import type { Cluster, Processor } from '../runtime/cluster.js';
import { Fault } from '../runtime/fault.js';
import type { Runtime } from '../runtime/runtime.js';
import { NONE, TokenQueue } from '../runtime/tokens.js';
import type { Type } from '../runtime/values.js';
import type { Executor } from './datapath.js';
import type { Latches } from './latches.js';

export const STAGES = 8;
export const TEMPORARIES = 3;
/** The registers that hold the operands of an instruction that raised an exception. */
export const XA: number = TEMPORARIES;
export const XB: number = TEMPORARIES + 1;
const REGISTERS = TEMPORARIES + 2;

/** The registers of the eight interleaved threads. `thread` picks the set. */
export class Threads {
  thread = 0;
  /** The instruction that raised each thread's exception. */
  readonly culprits: Int32Array = new Int32Array(STAGES);
  readonly causes: Uint8Array = new Uint8Array(STAGES);
  /** For each thread, a bit for each register that it has written. */
  readonly written: Uint8Array = new Uint8Array(STAGES);
  private readonly types: Uint8Array = new Uint8Array(STAGES * REGISTERS);
  private readonly values: Float64Array = new Float64Array(STAGES * REGISTERS);

  write(register: number, type: Type, value: number): void {
    this.types[this.thread * REGISTERS + register] = type;
    this.values[this.thread * REGISTERS + register] = value;
    this.written[this.thread] |= 1 << register;
  }

  /** The hardware would hand over another thread's leavings, which is never meant, so that is an error here. */
  typeOf(register: number, thread: number = this.thread): Type {
    if ((this.written[thread] >> register) & 1) return this.types[thread * REGISTERS + register];
    if (register >= XA) throw new Fault('this thread is not handling an exception');
    throw new Fault(
      `this thread has not written t${register}`,
      'temporaries last only while a token recirculates: not across a wait, a queue or a memory request',
    );
  }

  /** The instruction whose exception the thread is handling. */
  culprit(): number {
    this.typeOf(XA);
    return this.culprits[this.thread];
  }

  /** Makes the operands of the thread's exception A and B again. */
  recallOperands(latches: Latches): void {
    [latches.aType, latches.a] = [this.typeOf(XA), this.valueIn(XA)];
    [latches.bType, latches.b] = [this.typeOf(XB), this.valueIn(XB)];
  }

  /** Gives a function that puts the thread's registers, as they are now, into whichever thread is then picked. */
  save(): () => void {
    const { thread } = this;
    const [written, culprit, cause] = [this.written[thread], this.culprits[thread], this.causes[thread]];
    const types = this.types.slice(thread * REGISTERS, (thread + 1) * REGISTERS);
    const values = this.values.slice(thread * REGISTERS, (thread + 1) * REGISTERS);
    return () => {
      [this.written[this.thread], this.culprits[this.thread], this.causes[this.thread]] = [written, culprit, cause];
      this.types.set(types, this.thread * REGISTERS);
      this.values.set(values, this.thread * REGISTERS);
    };
  }

  valueIn(register: number, thread: number = this.thread): number {
    return this.values[thread * REGISTERS + register];
  }
}

/**
 * One processing element. A token enters the pipeline in some cycle and leaves it eight cycles later. Tokens keep
 * their order through the stages, so the simulator does all that one does as it leaves. `StageView` shows the work of a
 * stopped machine stage by stage.
 */
export class MonsoonProcessor implements Processor {
  /** The token that entered in a cycle is at that cycle modulo 8, which is also its thread. */
  readonly pipeline: Int32Array = new Int32Array(STAGES).fill(NONE);
  readonly threads: Threads = new Threads();
  readonly arrivals: TokenQueue;
  readonly system: TokenQueue;
  readonly user: TokenQueue;
  /** The tokens that entered from a queue, rather than by recirculating. */
  dequeued = 0;
  /** The cycles for which the pipeline has stood still, modulo 8. */
  lag = 0;
  /** A bit for each thread that has a token. */
  protected occupied = 0;
  /** The most that each queue has held. */
  peakUser = 0;
  peakSystem = 0;
  private readonly capacity: number;

  constructor(
    readonly id: number,
    protected readonly datapath: Executor,
    protected readonly clock: Pick<Cluster<Processor>, 'cycle'>,
    { tokens, settings, random }: Runtime,
  ) {
    this.capacity = settings.parameters.queue;
    this.arrivals = new TokenQueue(tokens);
    this.system = new TokenQueue(tokens);
    this.user = new TokenQueue(tokens, settings.order ?? 'lifo', random);
  }

  receive(token: number): void {
    this.arrivals.push(token);
  }

  tick(): boolean {
    const thread = (this.clock.cycle - this.lag) & (STAGES - 1);
    let token = this.pipeline[thread];
    if (token !== NONE) {
      this.threads.thread = thread;
      token = this.datapath.execute(token, this);
      if (token === NONE) this.occupied ^= 1 << thread;
      if (this.user.length > this.peakUser || this.system.length > this.peakSystem) this.notePeaks();
    }
    if (token === NONE) {
      const queue = this.arrivals.length > 0 ? this.arrivals : this.system.length > 0 ? this.system : this.user;
      if (queue.length > 0) {
        token = queue.pop();
        this.threads.written[thread] = 0;
        this.occupied |= 1 << thread;
        this.dequeued++;
      }
    }
    this.pipeline[thread] = token;
    return this.occupied > 0;
  }

  /** The hardware has nowhere to put a token that its queue has no room for. */
  protected notePeaks(): void {
    this.peakUser = Math.max(this.peakUser, this.user.length);
    this.peakSystem = Math.max(this.peakSystem, this.system.length);
    if (Math.max(this.peakUser, this.peakSystem) <= this.capacity) return;
    const queue = this.peakUser > this.capacity ? 'user' : 'system';
    throw new Fault(
      `out of room: the ${queue} queue of processor ${this.id} holds ${withCommas(this.capacity)} tokens at most`,
      'bound a loop, take tokens in the order lifo, or raise --set queue',
    );
  }

  runAhead(last: number): void {
    const { clock, user } = this;
    while (user.length > 0 && clock.cycle < last) {
      clock.cycle++;
      this.tick();
    }
  }

  hold(): void {
    this.lag = (this.lag + 1) & (STAGES - 1);
  }

  quietFor(): number {
    if (this.user.length + this.arrivals.length + this.system.length > 0) return 0;
    const ahead = (this.occupied | (this.occupied << STAGES)) >> (((this.clock.cycle - this.lag) & (STAGES - 1)) + 1);
    return 31 - Math.clz32(ahead & -ahead);
  }
}
